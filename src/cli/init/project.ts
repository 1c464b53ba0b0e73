import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { resolveConfigFile } from 'prettier';
import { errorsFile } from '../../emit/index.js';
import { CONFIG_FILE } from '../config.js';
import { packageRoot } from '../package-root.js';
import { pathFrom } from '../project-path.js';
import { CodeStyle } from '../sync/code-style.js';
import { sync } from '../sync/sync.js';
import type { Answers } from './answers.js';
import type { DocumentCopy } from './document-copy.js';
import type { Layout } from './layout.js';
import { isServerless } from './options.js';
import { mergeManifests, versionIn, type Manifest } from './package-json.js';
import { securityFile } from './security-file.js';
import type { Staging } from './staging.js';
import { fill, readTemplates } from './templates.js';
import { packSelf } from './vendor.js';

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

const PACKAGE = 'openapi-scaffold';

/** Writes a whole project into the staging folder. Gives what its package.json should have. */
export async function stageProject(staging: Staging, plan: Plan): Promise<Manifest> {
  const { answers, layout, copy, existing } = plan;
  const { files, manifests } = readTemplates(layout.parts, layout.rename);
  const spec = copy.files[0]?.path ?? '';
  const manifest = mergeManifests([
    { name: answers.name },
    ...manifests,
    { dependencies: { [PACKAGE]: versionIn(existing ?? {}, PACKAGE) ?? stageRuntime(staging, plan) } },
  ]);
  if (existing) matchExpressTypes(manifest, existing);

  if (layout.ownServer) files.delete('README.md');
  if (await resolveConfigFile(join(answers.dir, 'package.json'))) files.delete('.prettierrc.json');
  const values = {
    name: answers.name,
    slug: slugOf(answers.name),
    spec,
    run: `${answers.packageManager} run`,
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
    if (/\.(ts|mjs)$/.test(path)) staging.write(path, await style.format(text, join(styleRoot, path)));
  }
  return manifest;
}

/** What the project's dependency on this package says. Without `--runtime`, it names a staged tarball. */
function stageRuntime(staging: Staging, { runtime, answers: { dir } }: Plan): string {
  if (runtime === undefined) {
    const { fileName, bytes } = packSelf(packageRoot());
    staging.write(`vendor/${fileName}`, bytes);
    return `file:vendor/${fileName}`;
  }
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
  return {
    $schema: `./node_modules/${PACKAGE}/schema/config.schema.json`,
    version: 1,
    spec,
    output: layout.rename('src/generated'),
    controllers: layout.rename('src/controllers'),
    api: layout.rename('src/api.ts'),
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
