import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { toNodeListener } from '../../hosts/index.js';
import type { Api, Logger } from '../../runtime/index.js';
import { printable } from '../../spec/index.js';
import type { HostRequest, HostResponse } from '../../wire/index.js';
import { UsageError } from '../usage-error.js';
import { preflightOf, withCors } from './cors.js';

const PATH_CHARACTERS = 300;

function log(fields: object, message: string): void {
  const { err } = fields as { err?: unknown };
  process.stderr.write(`${printable(err instanceof Error ? `${message}: ${err.message}` : message)}\n`);
}

/** Writes the runtime's errors as single lines on stderr. */
export const logger: Logger = { error: log, warn: log };

/** Serves a mock over HTTP, with CORS and a line for each request. */
export class MockServer {
  readonly #server: Server;

  private constructor(
    /** What is served. It can be replaced at any time. */
    public api: Api,
    private readonly host: string,
  ) {
    this.#server = createServer(toNodeListener({ ...api, handle: (request) => this.#handle(request) }));
  }

  /** Starts to listen, or says why it cannot. */
  static async start(api: Api, { host, port }: { host: string; port: number }): Promise<MockServer> {
    const mock = new MockServer(api, host);
    try {
      await once(mock.#server.listen(port, host), 'listening');
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      const another = 'Choose another with --port, or --port 0 for a free one.';
      if (code === 'EADDRINUSE') throw new UsageError(`Port ${port} of ${host} is in use. ${another}`);
      if (code === 'EACCES') throw new UsageError(`You may not listen on port ${port}. ${another}`);
      throw new UsageError(
        `Cannot listen on ${host} (${message}). --host must be an address of this machine.`,
      );
    }
    return mock;
  }

  /** The base URL, with the base path. */
  get url(): string {
    const host = { '0.0.0.0': '127.0.0.1', '::': '::1' }[this.host] ?? this.host;
    const { port } = this.#server.address() as AddressInfo;
    return `http://${host.includes(':') ? `[${host}]` : host}:${port}${this.api.basePath}`;
  }

  close(): void {
    this.#server.close().closeAllConnections();
  }

  async #handle(request: HostRequest): Promise<HostResponse> {
    const response = preflightOf(request) ?? withCors(request, await this.api.handle(request));
    // The query, and the host of a proxy's URL, may hold credentials.
    const path = request.url.replace(/^https?:\/\/[^/]*/i, '').replace(/[?#].*/s, '');
    const { basePath } = this.api;
    const astray = response.status === 404 && !path.startsWith(basePath);
    const reason = astray ? `every path starts with ${basePath}` : response.headers['x-scaffold-problem'];
    const line = `${request.method} ${path.slice(0, PATH_CHARACTERS)} ${response.status}${reason ? ` (${reason})` : ''}`;
    process.stderr.write(`${printable(line)}\n`);
    return response;
  }
}
