import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { FileText } from '../file-text.js';
import { readIfPresent } from '../project-path.js';
import type { Front } from './front.js';
import { ServerProcess } from './server-process.js';

/** The process's environment, over that of the project's `.env`. */
export function environmentOf(root: string): NodeJS.ProcessEnv {
  const bytes = readIfPresent(join(root, '.env'));
  return { NODE_ENV: 'development', ...(bytes && parseEnv(new FileText(bytes).text)), ...process.env };
}

/** The server that answers, and the one that is starting in its place. */
export class Servers {
  #current: ServerProcess | undefined;
  #next: ServerProcess | undefined;
  #urls = '';

  constructor(
    private readonly root: string,
    private readonly file: string,
    private readonly front: Front,
    private readonly origin: string,
  ) {}

  /** Starts a server, which takes over once it listens. */
  async replace(): Promise<void> {
    void this.#next?.stop();
    const env = { ...environmentOf(this.root), PORT: new URL(this.origin).port || '80' };
    const next = (this.#next = new ServerProcess(this.root, this.file, env));
    if (!this.#current) this.front.target = next.ready.then((ready) => ready?.port);
    const ready = await next.ready;
    if (this.#next !== next) return;
    this.#next = undefined;
    if (!ready)
      return console.error(
        `The server did not start. ${this.#current ? 'The last good one still answers.' : 'Save a fix to try again.'}`,
      );
    const old = this.#current;
    this.#current = next;
    this.front.target = Promise.resolve(ready.port);
    await old?.stop();
    const urls = `Listening on ${this.origin}${ready.basePath}${ready.docs ? `\nDocs are at ${this.origin}${ready.docs}` : ''}`;
    console.log(urls === this.#urls ? 'Restarted.' : (this.#urls = urls));
    void next.ended.then(() => {
      if (this.#current !== next) return;
      [this.#current, this.front.target] = [undefined, Promise.resolve(undefined)];
      console.error('The server has ended. Save a file to start it again.');
    });
  }

  async stop(): Promise<void> {
    const running = [this.#current, this.#next];
    this.#current = this.#next = undefined;
    await Promise.all(running.map((one) => one?.stop()));
  }
}
