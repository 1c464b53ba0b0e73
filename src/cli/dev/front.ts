import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import { UsageError } from '../usage-error.js';

/** The port that clients use. It hands each connection to whichever server is the latest good one. */
export class Front {
  /** The port of that server. Connections wait while it is pending, and are refused if it is `undefined`. */
  target: Promise<number | undefined> = Promise.resolve(undefined);

  /** Listens, and gives the origin. Unless `host` says otherwise, only this machine can reach it. */
  async listen(port: string, host: string | undefined): Promise<string> {
    if (!/^\d{1,5}$/.test(port) || Number(port) > 65535)
      throw new UsageError(`PORT must be a number from 0 to 65535, not "${port}".`);
    const server = createServer({ allowHalfOpen: true, noDelay: true }, async (client) => {
      client.on('error', () => client.destroy());
      const target = await this.target;
      if (target === undefined) return void client.resume().end(NOT_RUNNING);
      const upstream = connect({ port: target, host: '127.0.0.1', allowHalfOpen: true, noDelay: true });
      upstream.on('error', () => client.destroy()).on('close', () => client.destroySoon());
      client
        .on('close', () => upstream.destroy())
        .pipe(upstream)
        .pipe(client);
    });
    await once(server.listen(Number(port), host ?? '127.0.0.1'), 'listening').catch((error: Error) => {
      throw new UsageError(`Cannot listen: ${error.message}. Set PORT or HOST to another value.`);
    });
    return `http://${host?.includes(':') ? `[${host}]` : (host ?? 'localhost')}:${(server.address() as AddressInfo).port}`;
  }
}

const NOT_RUNNING =
  'HTTP/1.1 503 Service Unavailable\r\ncontent-type: text/plain\r\nconnection: close\r\n\r\nThe server did not start. The terminal says why.\n';
