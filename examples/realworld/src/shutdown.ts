import type { Server } from 'node:http';
import type { Socket } from 'node:net';
import { api } from './api.js';
import { platform } from './platform.js';

const { logger } = platform;

/** On SIGTERM or SIGINT: stops accepting, finishes the requests in flight, disposes of the dependencies and exits. */
export function stopOnSignals(server: Server, deadlineSeconds: number): void {
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => {
    sockets.add(socket);
    socket.once('close', () => sockets.delete(socket));
  });

  const closeIdle = (): void => {
    server.closeIdleConnections();
    // Browsers connect ahead of need, and Node does not count those connections as idle.
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
  };

  const stop = async (signal: string): Promise<void> => {
    // Under a package manager, one Ctrl-C arrives twice.
    if (!server.listening) return;
    logger.info({ signal }, 'Stopping');
    server.prependListener('request', (_request, response) => response.setHeader('connection', 'close'));
    setInterval(closeIdle, 50);
    const closed = new Promise((resolve) => server.close(resolve));
    if (!(await inTime(closed, deadlineSeconds))) {
      logger.error({ connections: sockets.size }, 'Cutting off requests that did not finish in time');
      server.closeAllConnections();
      process.exitCode = 1;
    }
    if (!(await inTime(api.close(), deadlineSeconds)))
      throw new Error('The dependencies did not close in time.');
    process.exit();
  };

  for (const signal of ['SIGTERM', 'SIGINT']) {
    process.on(signal, () =>
      stop(signal).catch((err: unknown) => {
        logger.error({ err }, 'Cannot stop cleanly');
        process.exit(1);
      }),
    );
  }
}

function inTime(work: Promise<unknown>, seconds: number): Promise<boolean> {
  const late = new Promise<boolean>((resolve) => setTimeout(resolve, seconds * 1000, false));
  return Promise.race([work.then(() => true), late]);
}
