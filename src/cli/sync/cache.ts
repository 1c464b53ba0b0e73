import { createHash } from 'node:crypto';
import {
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Config } from '../config.js';
import { packageRoot, packageVersion } from '../package-root.js';
import { foldersUpFrom, isUrl, pathFrom, readIfPresent } from '../project-path.js';
import type { Findings } from './controllers/findings.js';
import type { Generated } from './generate.js';
import { MANIFEST_FILE } from './manifest.js';

const PRETTIER_FILES = /^(?:\.prettierrc.*|prettier\.config\..*|\.editorconfig|package\.(?:json|yaml))$/;

/** What the last sync of a project found. It only saves time: losing it changes no result. */
export interface Cache {
  generated: Generated;
  /** What was found in the user's classes, and the digest of the files that hold them. */
  classes: { digest: string; findings: Findings };
}

/** A short fingerprint of some texts or bytes. */
export function digestOf(parts: Iterable<string | Buffer | undefined>): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${part?.length}:`).update(part ?? '');
  return hash.digest('hex').slice(0, 32);
}

/** The last sync's findings, if the document, the settings, this program and the output are as they were. */
export function readCache(config: Config): Cache | undefined {
  try {
    const { digest, ...cache } = JSON.parse(readFileSync(cacheFile(config), 'utf8')) as Cache & {
      digest: string;
    };
    return digest === inputsDigest(config, cache.generated) ? cache : undefined;
  } catch {
    return undefined;
  }
}

/** Keeps the findings of a sync that began at `started`, where they can be trusted later. */
export function writeCache(config: Config, cache: Cache, started: number): void {
  try {
    const { sources } = cache.generated;
    if (config.allowRemote || [config.spec, ...sources].some(isUrl)) return;
    const digest = inputsDigest(config, cache.generated);
    // A file that was saved since may differ from what was read.
    if ([...sources, ...prettierFiles(config)].some((path) => statSync(path).ctimeMs > started + 1)) return;
    const path = cacheFile(config);
    writeFileSync(`${path}.${process.pid}`, JSON.stringify({ digest, ...cache }));
    renameSync(`${path}.${process.pid}`, path);
  } catch {
    // Without a cache the next run is only slower.
  }
}

/** Outside the project, so that neither git nor a fresh clone ever sees it. */
function cacheFile({ root, output }: Config): string {
  const user = process.getuid?.();
  const folder = join(tmpdir(), `openapi-scaffold-cache-${user ?? 'user'}`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const stats = lstatSync(folder);
  if (user !== undefined && (stats.uid !== user || stats.mode & 0o077))
    throw new Error('Others can write here.');
  return join(folder, `${digestOf([root, output])}.json`);
}

function inputsDigest(config: Config, { sources, manifest }: Generated): string {
  const output = [...manifest.files, MANIFEST_FILE].map((path) => resolve(config.output, path));
  const files = [...sources, ...prettierFiles(config, output), ...output];
  return digestOf([
    programIdentity(),
    JSON.stringify(config),
    ...files.flatMap((path) => [path, readIfPresent(path)]),
  ]);
}

function prettierFiles(config: Config, output: string[] = []): string[] {
  const folders = new Set([config.output, ...output.map(dirname)].flatMap(foldersUpFrom));
  return [...folders].flatMap((folder) => {
    try {
      return readdirSync(folder).flatMap((name) => (PRETTIER_FILES.test(name) ? [join(folder, name)] : []));
    } catch {
      return [];
    }
  });
}

/** The version alone does not tell two builds from a git URL or a working copy apart. */
function programIdentity(): string {
  const [top = ''] = pathFrom(packageRoot(), fileURLToPath(import.meta.url)).split('/');
  const code = join(packageRoot(), top);
  const stamps = readdirSync(code, { recursive: true, encoding: 'utf8' }).map((name) => {
    const { size, mtimeMs } = statSync(join(code, name));
    return `${name} ${size} ${mtimeMs}`;
  });
  return [packageVersion(), ...stamps].join('\n');
}
