import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { resolveConfigFile } from 'prettier';
import { errorsFile } from '../../emit/index.js';
import { CONFIG_FILE } from '../config.js';
import { pathFrom } from '../project-path.js';
import { CodeStyle } from '../sync/code-style.js';
import { withoutExtensions } from '../sync/controllers/specifier.js';
import { sync } from '../sync/sync.js';
import { ownPackages, RUNTIME_PACKAGE as PACKAGE } from '../vendor/own-packages.js';
import type { Answers } from './answers.js';
import type { DocumentCopy } from './document-copy.js';
import type { Layout } from './layout.js';
import { isServerless } from './options.js';
import { mergeManifests, versionIn, type Manifest } from './package-json.js';
import { commandsOf, isInWorkspace } from './package-manager.js';
import { securityFile } from './security-file.js';
import type { Staging } from './staging.js';
import { fill, readTemplates } from './templates.js';

/** What a project is made from. */
export interface Plan {
  answers: Answers;
  layout: Layout;
  copy: DocumentCopy;
  /** The folder's package.json. */
  existing: Manifest | undefined;
  /** The value of `--runtime`. */
  runtime: string | undefined;
}

/** Writes a whole project into the staging folder. Gives what its package.json should have. */
export async function stageProject(staging: Staging, plan: Plan): Promise<Manifest> {
  const { answers, layout, copy, existing } = plan;
  const { files, manifests } = readTemplates(layout.parts, layout.rename);
  const spec = copy.files[0]?.path ?? '';
  const manifest = mergeManifests([
    { name: answers.name },
    ...manifests,
    ...(versionIn(existing ?? {}, PACKAGE) === undefined ? stageRuntime(staging, plan) : []),
    // Yarn's own shell has no `exec`, and passes signals on.
    ...(answers.packageManager === 'yarn' && !layout.ownServer
      ? [{ scripts: { start: 'node dist/server.mjs' } }]
      : []),
  ]);
  const commands = commandsOf(answers.packageManager);
  for (const [path, text] of existing || isInWorkspace(answers.dir) ? [] : commands.files)
    files.set(path, text);
  if (existing) matchExpressTypes(manifest, existing);

  if (layout.ownServer) files.delete('README.md');
  if (await resolveConfigFile(join(answers.dir, 'package.json'))) files.delete('.prettierrc.json');
  const values = {
    name: answers.name,
    slug: slugOf(answers.name),
    spec,
    quotedSpec: JSON.stringify(spec),
    ...commands.values,
  };
  for (const [path, text] of files) files.set(path, fill(text, values));
  for (const { path, bytes } of copy.files) staging.write(path, bytes);
  for (const [path, text] of files) staging.write(layout.rename(path), text);
  staging.write(CONFIG_FILE, jsonText(configOf(spec, plan)));
  if (!existing) staging.write('package.json', jsonText(manifest));
  if (!layout.synced) await sync({ cwd: staging.project });

  const errors = errorsFile(copy.document);
  const security = securityFile(copy.document);
  if (errors) files.set('src/errors.ts', errors.replace('./generated/', layout.rename));
  if (security) files.set('src/security.ts', security);

  const style = new CodeStyle();
  const styleRoot = files.has('.prettierrc.json') ? staging.project : answers.dir;
  for (const [template, text] of files) {
    const path = layout.rename(template);
    if (/\.(ts|mjs)$/.test(path))
      staging.write(
        path,
        await style.format(layout.commonJs ? withoutExtensions(text) : text, join(styleRoot, path)),
      );
  }
  return manifest;
}

/** The project's dependencies on this package. Without `--runtime`, they name staged tarballs. */
function stageRuntime(staging: Staging, { runtime, answers: { dir } }: Plan): Manifest[] {
  if (runtime !== undefined) return [{ dependencies: { [PACKAGE]: sourceOf(runtime, dir) } }];
  return ownPackages().map(({ name, section, path, bytes }) => {
    staging.write(path, bytes);
    return { [section]: { [name]: `file:${path}` } };
  });
}

function sourceOf(runtime: string, dir: string): string {
  const source = runtime.replace(/^openapi-scaffold(@|$)/, '') || 'latest';
  const path = source.replace(/^file:(?!\/\/)/, '');
  // A relative path is typed from the working folder, and read from the project's.
  const isRelative =
    /^\.{1,2}([\\/]|$)/.test(path) || (/^[^/].*\.(tgz|tar\.gz)$/.test(path) && existsSync(path));
  if (isRelative) return `file:${pathFrom(dir, resolve(path))}`;
  return path.startsWith('/') ? `file:${path}` : source;
}

function matchExpressTypes({ devDependencies }: Manifest, existing: Manifest): void {
  if (devDependencies?.['@types/express'] && /^\D*4\b/.test(versionIn(existing, 'express') ?? '')) {
    devDependencies['@types/express'] = '^4.17.21';
  }
}

function configOf(spec: string, { answers, layout, copy }: Plan): object {
  const entry = `src/${answers.target === 'fetch' ? 'worker' : answers.target}.ts`;
  return {
    $schema: `./node_modules/${PACKAGE}/schema/config.schema.json`,
    version: 1,
    spec,
    output: layout.rename('src/generated'),
    controllers: layout.rename('src/controllers'),
    api: layout.rename('src/api.ts'),
    target: answers.target,
    ...(entry !== layout.rename(entry) && { entry: layout.rename(entry) }),
    ...(layout.commonJs && { importExtensions: false }),
    ...(isServerless(answers.target) && { precompile: true }),
    ...copy.permissions,
  };
}

/** A package's name as one label of a host name. */
function slugOf(name: string): string {
  return name
    .replace(/[^a-z0-9]+/g, '-')
    .slice(0, 63)
    .replace(/^-|-$/g, '');
}

function jsonText(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
