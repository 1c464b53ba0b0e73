import { existsSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import type { OpenViewer } from './routes.js';
import { VIEWERS, type Viewer } from './viewers.js';

/** The folder beside a bundle that holds the copies. */
const COPIES = 'docs-assets';

/** Reads a viewer from the copies beside the bundle, or else from its package. */
export const openViewer: OpenViewer = (viewer) => {
  const folder = folderOf(viewer, [join(here(), COPIES), ...moduleFolders()]);
  if (folder) return async (path) => bytesOf(join(folder, path));
  throw new Error(
    `The docs page needs ${viewer.package}, which was not found. Run \`npm install ${viewer.install}\`. ` +
      'For a bundle that runs without node_modules, call copyDocsAssets when you build it. ' +
      'A serverless bundle of `scaffold build` has no docs page: write process.env.DEPLOYED ? [] : docs().',
  );
};

/**
 * Copies the files of the installed viewers into the folder of a bundle, which then needs no `node_modules` for them.
 * @example
 * copyDocsAssets('dist');
 */
export function copyDocsAssets(bundleFolder: string): void {
  for (const viewer of Object.values(VIEWERS)) {
    const folder = folderOf(viewer, moduleFolders());
    if (!folder) continue;
    for (const path of viewer.files) {
      const copy = join(bundleFolder, COPIES, viewer.package, path);
      mkdirSync(dirname(copy), { recursive: true });
      writeFileSync(copy, bytesOf(join(folder, path)));
    }
  }
}

function folderOf(viewer: Viewer, parents: string[]): string | undefined {
  return parents
    .map((parent) => join(parent, viewer.package))
    .find((folder) =>
      viewer.files.every((path) => [path, `${path}.gz`].some((one) => existsSync(join(folder, one)))),
    );
}

/** The runtime that is installed alone has its copies compressed. */
function bytesOf(path: string): Buffer {
  return existsSync(path) ? readFileSync(path) : gunzipSync(readFileSync(`${path}.gz`));
}

/** A CommonJS bundle has no `import.meta.url`. */
function here(): string {
  return dirname(import.meta.url ? fileURLToPath(import.meta.url) : (process.argv[1] ?? '.'));
}

/** Under pnpm, a bundle in the project can reach this package's dependencies only through this package. */
function moduleFolders(): string[] {
  const above = (folder: string): string[] => createRequire(join(folder, '_')).resolve.paths('_') ?? [];
  const near = [...above(here()), ...above(process.cwd())];
  const own = near.map((folder) => join(folder, 'openapi-scaffold')).find(existsSync);
  // The runtime that is installed alone has its own copy.
  return own ? [...near, ...above(realpathSync(own)), join(own, 'dist', COPIES)] : near;
}
