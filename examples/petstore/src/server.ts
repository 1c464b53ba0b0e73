import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { api } from './api.js';
import { app } from './app.js';

const port = Number(process.env.PORT || 3000);
const host = process.env.HOST || undefined;

if (!Number.isInteger(port) || port < 0 || port > 65535) {
  console.error(`PORT must be a number from 0 to 65535, not "${process.env.PORT}".`);
  process.exit(1);
}

const server = createServer(app);

server.on('error', (error) => {
  console.error(`Cannot listen: ${error.message}. Set PORT or HOST to another value.`);
  process.exit(1);
});

server.listen(port, host, () => {
  const bound = server.address() as AddressInfo;
  const name = host?.includes(':') ? `[${host}]` : (host ?? 'localhost');
  console.log(`Listening on http://${name}:${bound.port}${api.basePath}`);
});
