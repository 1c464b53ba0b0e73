import { existsSync, readdirSync, readFileSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { basename, join } from 'node:path';
import { CONFIG_FILE, type Config } from '../../config.js';
import { FileText } from '../../file-text.js';
import { isWithin, pathFrom } from '../../project-path.js';
import { digestOf } from '../cache.js';
import type { FileChange } from '../transaction.js';

const SOURCE_NAME = /(?<!\.d)\.(?:[cm]?ts|tsx)$/;
const NEVER_SOURCE = /^(?:node_modules$|\.git$|\.[#_])/;
const TOOL_OUTPUT = /^(?:\..*|dist|build|out|coverage)$/;
const TEST_PATH = /(?:^|\/)(?:tests?|__tests__|__mocks__|e2e)\/|[.-](?:test|spec)\.\w+$/;
/** A file with none of these words can neither hold a controller, nor hand a class on, nor list controllers or security handlers. */
const RELEVANT = /\b(?:extends|controllers|security)\b|\bexport\s*(?:[{*]|default\b)|Base\b/;

/** The user's TypeScript files that may bear on controllers or use generated types, as text. Nothing is parsed. */
export class ProjectSources {
  readonly files = new Map<string, FileText>();
  /** Where the list of controllers is created. */
  readonly registry: string;
  readonly #visited = new Set<string>();
  readonly #links: string[] = [];

  constructor(private readonly config: Config) {
    this.registry = join(config.controllers, 'index.ts');
    // Taking our own folder as seen keeps it out by whatever name it is reached.
    for (const folder of [config.output, ...config.foreign])
      if (existsSync(folder)) this.#visited.add(realpathSync(folder));
    this.#walk(config.controllers);
    this.#walk(config.root);
    // Links come last, so that a file which has two names is known by its own.
    for (const link of this.#links) this.#follow(link);
  }

  /** A class in a test is a stand-in, not the controller. */
  isTest(path: string): boolean {
    const { controllers, root } = this.config;
    return TEST_PATH.test(pathFrom(isWithin(controllers, path) ? controllers : root, path));
  }

  /** The files in which one of some words occurs. */
  mentioning(words: readonly string[], among: Iterable<string> = this.files.keys()): string[] {
    if (words.length === 0) return [];
    const escaped = words.map((word) => word.replace(/[^\w]/g, '\\$&'));
    const pattern = new RegExp(`(?<![\\w$])(?:${escaped.join('|')})(?![\\w$])`);
    return [...among].filter((path) => pattern.test(this.files.get(path)?.text ?? ''));
  }

  /** Takes the files as they will be after some changes, so that a later step can build on them. */
  assume(changes: readonly FileChange[]): void {
    for (const { path, after } of changes) if (after) this.files.set(path, new FileText(after));
  }

  /** A fingerprint of the files. */
  digest(): string {
    return digestOf([...this.files.keys()].sort().flatMap((path) => [path, this.files.get(path)?.bytes]));
  }

  #walk(folder: string): void {
    const entries = this.#entriesOf(folder);
    const isRoot = folder === this.config.root;
    if (!isRoot && folder !== this.config.controllers && entries.some(({ name }) => name === CONFIG_FILE))
      return;
    for (const entry of entries) {
      const { name } = entry;
      const path = join(folder, name);
      if (NEVER_SOURCE.test(name) || (isRoot && TOOL_OUTPUT.test(name))) continue;
      if (entry.isSymbolicLink()) this.#links.push(path);
      else if (entry.isDirectory()) this.#walk(path);
      else if (entry.isFile()) this.#read(path);
    }
  }

  #follow(link: string): void {
    if (!existsSync(link)) return;
    if (statSync(link).isFile()) this.#read(link);
    // Elsewhere, a link to a folder may lead to anything, of any size.
    else if (isWithin(this.config.controllers, link) || isWithin(link, this.config.output)) this.#walk(link);
  }

  #entriesOf(folder: string): Dirent[] {
    try {
      return this.#isNew(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
    } catch {
      return [];
    }
  }

  #read(path: string): void {
    if (!SOURCE_NAME.test(path)) return;
    const file = new FileText(readFileSync(path));
    const isRelevant = RELEVANT.test(file.text) || file.text.includes(basename(this.config.output));
    if ((path === this.registry || isRelevant) && this.#isNew(path)) this.files.set(path, file);
  }

  #isNew(path: string): boolean {
    const real = realpathSync.native(path);
    return !this.#visited.has(real) && Boolean(this.#visited.add(real));
  }
}
