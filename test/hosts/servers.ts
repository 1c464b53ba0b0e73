import { spawn } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { here } from './installed.js';

/** No host reports home or looks for updates. */
export const QUIET = {
  ...process.env,
  NEXT_TELEMETRY_DISABLED: '1',
  DENO_NO_UPDATE_CHECK: '1',
  DO_NOT_TRACK: '1',
  CI: '1',
};

/** Sends the URL exactly as written. Connections are kept, so one that a host leaves broken shows. */
function clientOf(port, stopServer) {
  const agent = new http.Agent({ keepAlive: true });
  const open = async ({ method, url, headers, body }: any) => {
    const request = http.request({ host: '127.0.0.1', port, path: url, method, headers, agent });
    const [response] = await once(request.end(body), 'response');
    request.on('error', () => {});
    return response;
  };
  const send = async (sent) => {
    const response = await open(sent);
    const headers = Object.entries<any>(response.headersDistinct).flatMap(([name, values]) =>
      values.map((value) => [name, value]),
    );
    return { status: response.statusCode, headers, bytes: Buffer.concat(await response.toArray()) };
  };
  return { port, open, send, stop: () => (agent.destroy(), stopServer()) };
}

/** Serves a listener of node:http on loopback. */
export async function listen(listener) {
  const server = http.createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return clientOf((server.address() as any).port, () => once(server.close(), 'close'));
}

/** Starts a host's own program on a free port of loopback, and waits until it answers. */
export async function launch(program, argumentsFor, cwd) {
  const { port, stop } = await listen(() => {});
  await stop();
  const child = spawn(here('node_modules/.bin', program), argumentsFor(port), {
    cwd,
    env: QUIET,
    detached: true,
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  // The whole group, since some of these programs are scripts that start the real one.
  const client = clientOf(port, () => child.exitCode ?? process.kill(-child.pid!, 'SIGKILL'));
  for (let tries = 0; tries < 600 && child.exitCode === null; tries++) {
    if (await client.send({ method: 'GET', url: '/' }).catch(() => sleep(100))) return client;
  }
  client.stop();
  throw new Error(`${program} did not start:\n${output}`);
}

/** Runs the `worker.mjs` of a folder on workerd. */
export function launchWorkerd(cwd) {
  return launch('workerd', (port) => ['serve', 'workerd.capnp', `--socket-addr=http=127.0.0.1:${port}`], cwd);
}
