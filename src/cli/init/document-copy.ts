import { readFileSync } from 'node:fs';
import { basename, dirname, join, posix, resolve } from 'node:path';
import { readDocument, type Diagnostic } from '../../parse/index.js';
import { operationsOf, type OpenApiDocument } from '../../spec/index.js';
import { foldersUpFrom, isUrl, isWithin, pathFrom } from '../project-path.js';
import { UsageError } from '../usage-error.js';
import type { InitFlags } from './options.js';
import { isTaken } from './staging.js';
import { templatePath } from './templates.js';

/** A document, and where its files go in a project. */
export interface DocumentCopy {
  document: OpenApiDocument;
  warnings: Diagnostic[];
  /** Paths are from the project's folder. The entry comes first. */
  files: { path: string; bytes: Uint8Array }[];
  /** The highest folder that holds any of them, or the project's own. */
  top: string;
  /** What the project's config has to allow. */
  permissions: { allowRemote?: true; allowOutside?: true };
}

const DOWNLOAD_TIMEOUT_MS = 30_000;

/** Reads and checks a document, or the starter, and plans its copy into the folder `dir`. */
export async function copyOf(
  given: string | undefined,
  dir: string,
  { allowRemote, allowOutside }: InitFlags,
): Promise<DocumentCopy> {
  const source = given ?? templatePath('starter', 'openapi.yaml');
  const inPlace = given !== undefined && !isUrl(source) && isWithin(dir, source);
  const { spec, warnings, files } = await readDocument(source, {
    root: inPlace ? dir : undefined,
    allowRemote,
    allowOutside,
  });
  if (operationsOf(spec.document).length === 0) {
    throw new UsageError(
      `${source} has no operations under "paths", so there is nothing to serve. Add one, or begin with --starter.`,
    );
  }
  // What lies beside the entry is found by relative references, so it has to come along.
  const originOf = (file: string): string => (isUrl(file) ? new URL(file).origin : '');
  const near = files.filter((file) => originOf(file) === originOf(files[0] ?? source));
  const contents = await Promise.all(near.map((file) => (isUrl(file) ? download(file) : readFileSync(file))));
  const paths = inPlace
    ? near.map((file) => pathFrom(dir, file))
    : placesOf(near.map(localName), contents, dir);
  const top = inPlace ? commonFolder(dir, near) : dir;
  return {
    document: spec.document,
    warnings,
    files: paths.map((path, index) => ({ path, bytes: contents[index] as Buffer })),
    top,
    permissions: { ...(allowRemote && { allowRemote }), ...(inPlace && allowOutside && { allowOutside }) },
  };
}

/** One file takes the usual name. Several keep their names and their layout, in a folder of their own. */
function placesOf(files: string[], contents: Buffer[], dir: string): string[] {
  const [entry = ''] = files;
  const text = contents[0]?.toString() ?? '';
  const refersToItself = text.includes(`${basename(entry)}#`);
  if (files.length === 1 && !refersToItself) {
    return [freeName(dir, 'openapi', /^\s*\{/.test(text) && !/\.ya?ml$/i.test(entry) ? '.json' : '.yaml')];
  }
  const top = commonFolder(dirname(entry), files);
  const folder = freeName(dir, 'openapi', '');
  return files.map((file) => posix.join(folder, pathFrom(top, file)));
}

function freeName(dir: string, stem: string, extension: string): string {
  let name = stem + extension;
  for (let count = 2; isTaken(join(dir, name)); count++) name = `${stem}-${count}${extension}`;
  return name;
}

function commonFolder(start: string, files: string[]): string {
  return foldersUpFrom(start).find((folder) => files.every((file) => isWithin(folder, file))) ?? start;
}

/** A URL's path as that of a file. */
function localName(file: string): string {
  if (!isUrl(file)) return file;
  const path = new URL(file).pathname.replace(/\/$/, '/openapi.yaml');
  try {
    return resolve('/', `.${decodeURIComponent(path)}`);
  } catch {
    return resolve('/', `.${path}`);
  }
}

async function download(url: string): Promise<Buffer> {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(DOWNLOAD_TIMEOUT_MS) });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return Buffer.from(await response.arrayBuffer());
  } catch (error) {
    throw new UsageError(`Cannot download ${url}: ${(error as Error).message}`);
  }
}
