import { cpSync, existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, join, relative } from 'node:path';
import type { Plugin } from 'esbuild';
import { readManifest, type Manifest } from '../init/package-json.js';
import { foldersUpFrom } from '../project-path.js';

/** An installed package. */
export interface Package {
  name: string;
  /** Its real folder. */
  folder: string;
  manifest: Manifest;
}

const FINDS_ITS_FILES =
  /\b__(?:dir|file)name\b|\bimport\.meta\.(?:url|dirname|filename)\b|\brequire\.resolve\(/;

/** The package that an import names: `@scope/name` of `@scope/name/file.js`. */
export function packageNameOf(specifier: string): string | undefined {
  return /^(?:@[^/]+\/)?[\w][^/:]*(?=\/|$)/.exec(specifier)?.[0];
}

/** The package of some name that code in a folder gets. */
export function findPackage(name: string, from: string): Package | undefined {
  const link = foldersUpFrom(from)
    .map((folder) => join(folder, 'node_modules', name))
    .find((one) => existsSync(join(one, 'package.json')));
  return link === undefined
    ? undefined
    : { name, folder: realpathSync(link), manifest: readManifest(link)?.value ?? {} };
}

/** The names of the packages that a production install of this one brings. */
export function dependenciesOf(manifest: Manifest): string[] {
  return Object.keys({ ...manifest.dependencies, ...(manifest.optionalDependencies as object) });
}

/** A package and all that it needs, as far as those are installed. */
export function withDependencies(top: Package): Package[] {
  const found = new Map([[top.folder, top]]);
  for (const { folder, manifest } of found.values()) {
    for (const name of dependenciesOf(manifest)) {
      const one = findPackage(name, folder);
      if (one && !found.has(one.folder)) found.set(one.folder, one);
    }
  }
  return [...found.values()];
}

/** Whether a package has native code. */
export function isNative({ folder }: Package): boolean {
  const holds = (path: string): boolean =>
    readdirSync(path, { withFileTypes: true }).some((entry) =>
      entry.isDirectory()
        ? entry.name !== 'node_modules' && holds(join(path, entry.name))
        : /\.node$|^binding\.gyp$/.test(entry.name),
    );
  return holds(folder);
}

/** Whether a module looks for files beside itself, which a bundle does not have. */
export function findsItsFiles(path: string): boolean {
  return existsSync(path) && FINDS_ITS_FILES.test(readFileSync(path, 'latin1'));
}

/** Copies packages with all that they need into a folder's `node_modules`. A second version of a name goes under its user. */
export function copyPackages(packages: Package[], into: string): void {
  const placed = new Map<string, string>();
  const queue = packages.map((one) => ({ one, user: into }));
  for (const { one, user } of queue) {
    const seen = foldersUpFrom(user)
      .map((folder) => placed.get(join(folder, 'node_modules', one.name)))
      .find(Boolean);
    if (seen === one.folder) continue;
    const place = join(seen ? user : into, 'node_modules', one.name);
    placed.set(place, one.folder);
    const filter = (path: string): boolean =>
      relative(one.folder, path) === '' || basename(path) !== 'node_modules';
    cpSync(one.folder, place, { recursive: true, dereference: true, filter });
    const peers = Object.keys(one.manifest.peerDependencies ?? {}).filter(
      (name) => !(name in Object(one.manifest.peerDependenciesMeta)),
    );
    for (const name of [...dependenciesOf(one.manifest), ...peers]) {
      const needed = findPackage(name, one.folder);
      if (needed) queue.push({ one: needed, user: place });
    }
  }
}

/** To Node, a folder of `node_modules` with no package.json is CommonJS. esbuild would give it the project's `type`. */
export const bareFolders: Plugin = {
  name: 'bare-folders',
  setup(plugin) {
    plugin.onResolve({ filter: /^\w[^/:]*$/ }, ({ path, resolveDir }) => {
      const folder = foldersUpFrom(resolveDir)
        .map((one) => join(one, 'node_modules', path))
        .find(existsSync);
      const isBare =
        folder &&
        !isBuiltin(path) &&
        !existsSync(join(folder, 'package.json')) &&
        existsSync(join(folder, 'index.js'));
      return isBare ? { path: join(folder, 'index.js') } : undefined;
    });
  },
};
