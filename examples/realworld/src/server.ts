import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { api } from './api.js';
import { app } from './app.js';
import { platform } from './platform.js';
import { stopOnSignals } from './shutdown.js';

const port = Number(process.env.PORT || 3000);
const host = process.env.HOST || undefined;
const shutdownSeconds = Number(process.env.SHUTDOWN_SECONDS || 10);

if (!Number.isInteger(port) || port < 0 || port > 65535) {
  console.error(`PORT must be a number from 0 to 65535, not "${process.env.PORT}".`);
  process.exit(1);
}

if (!(shutdownSeconds > 0 && shutdownSeconds <= 86_400)) {
  console.error(`SHUTDOWN_SECONDS must be above 0 and at most 86400, not "${process.env.SHUTDOWN_SECONDS}".`);
  process.exit(1);
}

const server = createServer(app);

server.on('error', (error) => {
  console.error(`Cannot listen: ${error.message}. Set PORT or HOST to another value.`);
  process.exit(1);
});

async function start(): Promise<void> {
  await api.ready;
  server.listen(port, host, () => {
    stopOnSignals(server, shutdownSeconds);
    const bound = server.address() as AddressInfo;
    const name = host?.includes(':') ? `[${host}]` : (host ?? 'localhost');
    console.log(`Listening on http://${name}:${bound.port}${api.basePath}`);
  });
}

start().catch((err: unknown) => {
  platform.logger.fatal({ err }, 'Cannot start');
  process.exit(1);
});
