import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { sync, type SyncOptions } from '../../src/cli/sync/sync.js';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
export const PETS = 'src/controllers/pets.controller.ts';
export const REGISTRY = 'src/controllers/index.ts';

/** A document with one GET for each `tag.operationId`, at `/operationId` unless a path follows a space. */
export function documentOf(...operations: string[]) {
  const paths = operations.map((one) => {
    const [tag, operationId, path = `/${operationId}`] = one.split(/[. ]/);
    return [path, { get: { operationId, tags: [tag], responses: { 204: { description: 'Done' } } } }];
  });
  return { openapi: '3.1.0', info: { title: 'Pets', version: '1' }, paths: Object.fromEntries(paths) };
}

/** A user's project in a folder that is removed after the test. */
export class Project {
  readonly root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'scaffold sync ')));

  constructor(...operations: string[]) {
    onTestFinished(() => fs.rmSync(this.root, { recursive: true, force: true }));
    this.write('package.json', { type: 'module' });
    this.write('.prettierrc', { singleQuote: true, printWidth: 100 });
    if (operations.length > 0) this.declare(...operations);
  }

  static async synced(...operations: string[]) {
    const project = new Project(...operations);
    await project.sync();
    return project;
  }

  path = (file: string) => join(this.root, file);
  has = (file: string) => fs.existsSync(this.path(file));
  read = (file: string) => fs.readFileSync(this.path(file), 'utf8');
  bytes = (file: string) => fs.readFileSync(this.path(file));
  remove = (file: string) => fs.rmSync(this.path(file), { recursive: true });
  edit = (file: string, change: (text: string) => string) => this.write(file, change(this.read(file)));
  declare = (...operations: string[]) => this.write('openapi.json', documentOf(...operations));
  sync = (options: Partial<SyncOptions> = {}) => sync({ cwd: this.root, ...options });

  write(file: string, content: string | object) {
    fs.mkdirSync(dirname(this.path(file)), { recursive: true });
    const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
    fs.writeFileSync(this.path(file), isRaw ? content : JSON.stringify(content, undefined, 2));
  }

  /** Every file's bytes and every folder, by path. */
  tree(): Record<string, string> {
    const entries = fs.readdirSync(this.root, { recursive: true, withFileTypes: true }).map((entry) => {
      const path = join(entry.parentPath, entry.name);
      return [relative(this.root, path), entry.isFile() ? fs.readFileSync(path, 'latin1') : ''];
    });
    return Object.fromEntries(entries);
  }

  /** Starts the built command. */
  start(...args: string[]) {
    const child = spawn(process.execPath, [CLI, ...args], { cwd: this.root });
    onTestFinished(() => void child.kill());
    const output = { stdout: '', stderr: '' };
    child.stdout.on('data', (data) => (output.stdout += data));
    child.stderr.on('data', (data) => (output.stderr += data));
    return { child, output, exit: new Promise((resolve) => child.on('close', resolve)) };
  }

  async run(...args: string[]) {
    const { output, exit } = this.start(...args);
    return { code: await exit, ...output };
  }
}

/** Whether `after` can be made from `before` by insertions alone. */
export function onlyAdds<T>(before: Iterable<T>, after: Iterable<T>) {
  const wanted = [...before];
  let found = 0;
  for (const item of after) if (item === wanted[found]) found++;
  return found === wanted.length;
}
