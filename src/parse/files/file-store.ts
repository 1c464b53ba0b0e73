import { readFile, realpath, stat } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { DiagnosticCode } from '../diagnostic.js';
import { DocumentError } from '../document-error.js';
import type { LoadOptions } from '../load-options.js';
import { download } from './download.js';
import { SourceFile } from './source-file.js';

/** Why a reference cannot be followed. */
export interface RefFailure {
  code: DiagnosticCode;
  reason: string;
  fix: string;
}

const META_SCHEMA =
  /^https:\/\/json-schema\.org\/draft\/2020-12\/(schema|meta\/(?:core|applicator|unevaluated|validation|meta-data|format-annotation|content))$/;
const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** Reads a local file, by its absolute path, from somewhere other than the disk. */
export type FileSource = (path: string) => Promise<Uint8Array>;

/** The files of one document. Asking for one is synchronous: it is noted as wanted, and `loadWanted` reads it. */
export class FileStore {
  readonly #files = new Map<string, SourceFile | RefFailure>();
  readonly #wanted = new Set<string>();
  readonly #missing: string[] = [];

  private constructor(
    readonly entry: SourceFile,
    private readonly options: LoadOptions,
    private readonly files?: FileSource,
  ) {
    this.#files.set(entry.url, entry);
  }

  /** Reads the entry file. */
  static async open(
    source: string | URL | object,
    options: LoadOptions,
    files?: FileSource,
  ): Promise<FileStore> {
    if (typeof source !== 'string' && !(source instanceof URL)) {
      const url = pathToFileURL(resolve(options.root ?? '.', '<object>')).href;
      return new FileStore(SourceFile.fromObject(url, source), options);
    }
    let file = String(source);
    try {
      if (!isRemote(file)) file = /^file:/i.test(file) ? fileURLToPath(file) : resolve(file);
      return new FileStore(
        await (isRemote(file) ? readRemote(file) : readLocal(file, files)),
        options,
        files,
      );
    } catch (error) {
      const message = `Cannot read the document: ${reasonOf(error)}`;
      const fix = 'Give the path or URL of an OpenAPI document in YAML or JSON.';
      throw new DocumentError([{ code: 'unreadable-file', severity: 'error', message, fix, file }], [file]);
    }
  }

  /** The files that were read, the entry first. */
  get loaded(): SourceFile[] {
    return [...new Set(this.#files.values())].filter((file) => file instanceof SourceFile);
  }

  /** The paths and URLs that were read; with `missing`, also the paths that were looked for in vain. */
  names(missing = false): string[] {
    return [...this.loaded.flatMap((file) => file.name ?? []), ...(missing ? this.#missing : [])];
  }

  /** The file at a URL with no fragment, or `undefined` while it is wanted. */
  get(url: string, from: SourceFile): SourceFile | RefFailure | undefined {
    if (!isRemote(url) && !(url.startsWith('file:') && from.url.startsWith('file:'))) {
      return url.startsWith('file:')
        ? refFailure(
            'outside-ref',
            'a remote document may not refer to local files',
            'Download the document.',
          )
        : refFailure('dangling-ref', 'no schema has that $id', 'Refer to an $id, a file or an http(s) URL.');
    }
    if (isRemote(url) && !this.options.allowRemote && !META_SCHEMA.test(url) && !this.#files.has(url)) {
      const fix = 'Save a copy in the project, or pass --allow-remote (allowRemote in code).';
      return refFailure('remote-ref', 'it is on the network', fix);
    }
    const file = this.#files.get(url);
    if (!file) this.#wanted.add(url);
    return file;
  }

  /** Reads what was asked for, and says whether there was anything. */
  async loadWanted(): Promise<boolean> {
    const wanted = [...this.#wanted];
    this.#wanted.clear();
    // A URL may turn out to be the `$id` of a schema in a local file, so those come first.
    const local = wanted.filter((url) => !isRemote(url));
    const urls = local.length > 0 ? local : wanted;
    for (let at = 0; at < urls.length; at += 16) {
      const batch = await Promise.all(
        urls.slice(at, at + 16).map(async (url) => [url, await this.#load(url)] as const),
      );
      for (const [url, file] of batch) {
        // Two spellings of a path, or a redirect, must not make two files of one.
        const known = file instanceof SourceFile ? this.#files.get(file.url) : undefined;
        if (file instanceof SourceFile && !known) this.#files.set(file.url, file);
        this.#files.set(url, known ?? file);
      }
    }
    return wanted.length > 0;
  }

  async #load(url: string): Promise<SourceFile | RefFailure> {
    try {
      const meta = META_SCHEMA.exec(url)?.[1];
      if (meta) {
        const copy = `ajv/dist/refs/json-schema-2020-12/${meta}.json`;
        return SourceFile.fromObject(url, createRequire(import.meta.url)(copy) as object);
      }
      if (isRemote(url)) return await readRemote(url);
      const path = fileURLToPath(url.replace(/%(?![\da-f]{2})/gi, '%25'));
      const root = await this.#root();
      if (!this.options.allowOutside && !isInside(await realPathOf(root), await realPathOf(path))) {
        const fix = 'Move the file into the project, or pass --allow-outside (allowOutside in code).';
        return refFailure('outside-ref', 'the file is outside the project', fix);
      }
      if (this.files) return await readLocal(path, this.files);
      const stats = await stat(path).catch((error: unknown) => {
        this.#missing.push(path);
        throw error;
      });
      if (!stats.isFile()) throw new Error('it is not a file');
      return await readLocal(path);
    } catch (error) {
      return refFailure(
        'dangling-ref',
        reasonOf(error),
        'Correct it: a path is relative to the file that it is in.',
      );
    }
  }

  async #root(): Promise<string> {
    if (this.options.root !== undefined) return resolve(this.options.root);
    const folder = await realPathOf(dirname(fileURLToPath(this.entry.url)));
    return isInside(await realPathOf(process.cwd()), folder) ? process.cwd() : folder;
  }
}

function refFailure(code: DiagnosticCode, reason: string, fix: string): RefFailure {
  return { code, reason, fix };
}

function isRemote(url: string): boolean {
  return /^https?:\/\//i.test(url);
}

async function readLocal(path: string, read: FileSource = readFile): Promise<SourceFile> {
  return SourceFile.fromBytes(pathToFileURL(path).href, path, await read(path));
}

async function readRemote(address: string): Promise<SourceFile> {
  const { url, bytes } = await download(address);
  return SourceFile.fromBytes(url, address, bytes);
}

function reasonOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

/** Follows symbolic links as far as the path exists. */
async function realPathOf(path: string): Promise<string> {
  const parent = dirname(path);
  return realpath(path).catch(async () =>
    parent === path ? path : resolve(await realPathOf(parent), relative(parent, path)),
  );
}

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}
