import { spawn, type ChildProcess } from 'node:child_process';
import { createRequire } from 'node:module';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { ownScript } from '../project-tools.js';
import { forPeople } from './log-lines.js';

/** What a server says once it listens. */
export interface Ready {
  port: number;
  basePath: string;
  /** The path of the docs page. */
  docs: string | undefined;
}

const STOP_MILLISECONDS = 3000;

/** One run of the user's server, from its TypeScript source. */
export class ServerProcess {
  /** Gives `undefined` if the process ends first. */
  readonly ready: Promise<Ready | undefined>;
  readonly ended: Promise<void>;
  readonly #child: ChildProcess;
  #stopping = false;

  constructor(root: string, file: string, env: NodeJS.ProcessEnv) {
    const imports = [
      createRequire(import.meta.url).resolve('tsx'),
      ownScript('dev-preload', import.meta.url),
    ];
    const child = (this.#child = spawn(
      process.execPath,
      ['--enable-source-maps', ...imports.flatMap((path) => ['--import', pathToFileURL(path).href]), file],
      { cwd: root, env: { ...env, SCAFFOLD_DEV: '1' }, stdio: ['ignore', 'pipe', 'pipe', 'ipc'] },
    ));
    for (const name of ['stdout', 'stderr'] as const) {
      createInterface(child[name] as NodeJS.ReadableStream).on('line', (line) => {
        // The server's own port is not the one to use, and its stop is no news.
        if (line.startsWith('Listening on ') || (this.#stopping && line.includes('"Stopping"'))) return;
        process[name].write(`${forPeople(line)}\n`);
      });
    }
    this.ended = new Promise((resolve) =>
      child.once('close', (code, signal) => {
        if (signal && !this.#stopping)
          console.error(
            `The server was ended by ${signal}. A native module that does not fit Node ${process.versions.node} can cause that.`,
          );
        else if (code === 0 && !this.#stopping)
          console.error('The server has exited with 0. Does its module call serve() or listen()?');
        resolve();
      }),
    );
    this.ready = Promise.race([
      new Promise<Ready>((resolve) => child.once('message', resolve)),
      this.ended.then(() => undefined),
    ]);
  }

  /** Asks the server to stop, and ends it if it does not. */
  async stop(): Promise<void> {
    this.#stopping = true;
    this.#child.kill();
    const timer = setTimeout(() => this.#child.kill('SIGKILL'), STOP_MILLISECONDS);
    await this.ended;
    clearTimeout(timer);
  }
}
