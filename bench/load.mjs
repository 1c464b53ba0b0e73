// Starts servers on one core, and loads them from the other. All traffic stays on loopback.
import { deepStrictEqual, strictEqual } from 'node:assert';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { INVOICE, LARGE_INVOICE, PAGE } from './invoice.mjs';

const HOST = '127.0.0.1';
const LONGEST_START = 60_000;

/** The measured requests, and what each must be answered with. */
const WORKLOADS = {
  get: { path: '/invoices/7?limit=5', status: 200, answer: { id: 7, ...INVOICE } },
  post: { path: '/invoices', body: INVOICE, status: 201, answer: { id: 1, ...INVOICE } },
  list: { path: '/invoices', status: 200, answer: PAGE },
  invalid: { path: '/invoices', body: { ...INVOICE, items: [{ code: 'A', quantity: 0 }] }, status: 400 },
  large: { path: '/invoices', body: LARGE_INVOICE, status: 201, answer: { id: 1, ...LARGE_INVOICE } },
};

async function send(port, { path, body }, agent = false) {
  const sent = body && { method: 'POST', headers: { 'content-type': 'application/json' } };
  const [response] = await once(
    request({ host: HOST, port, path, agent, ...sent }).end(body && JSON.stringify(body)),
    'response',
  );
  return { status: response.statusCode, text: await text(response) };
}

async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a server, with its log thrown away, and times it to its first answer to a POST. */
export async function start(args) {
  const port = await freePort();
  const begun = performance.now();
  const child = spawn('taskset', ['-c', '0', process.execPath, ...args], {
    env: { ...process.env, NODE_ENV: 'production', HOST, PORT: port },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  const kill = () => child.kill('SIGKILL');
  process.on('exit', kill);
  const exited = once(child, 'exit').then(() => process.off('exit', kill));
  while (!(await send(port, WORKLOADS.post).catch(() => setTimeout(2)))) {
    if (child.exitCode !== null || performance.now() - begun > LONGEST_START)
      throw new Error(`${args[0]} did not start.`);
  }
  return {
    port,
    startMs: performance.now() - begun,
    megabytes: () =>
      Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]) / 1024,
    stop: () => (kill(), exited),
  };
}

/** Throws unless the server gives the right answers and, if it validates, refuses what is invalid. */
export async function check(name, { port }, validates) {
  const parameter = { path: '/invoices/7?limit=101', status: 400 };
  for (const [work, expected] of Object.entries({ ...WORKLOADS, parameter })) {
    if (!expected.answer && !validates) continue;
    const { status, text } = await send(port, expected);
    strictEqual(status, expected.status, `${name} answered "${work}" with ${status}: ${text.slice(0, 200)}`);
    if (expected.answer)
      deepStrictEqual(JSON.parse(text), expected.answer, `${name} answered "${work}" wrongly.`);
  }
}

/** Loads a server as hard as wrk can. Gives requests a second. */
export async function throughput({ port }, name, connections, seconds, script) {
  const { path, body, status } = WORKLOADS[name];
  const posting = `wrk.method = "POST"
wrk.headers["content-type"] = "application/json"
wrk.body = [==[${JSON.stringify(body)}]==]`;
  writeFileSync(
    script,
    `${body ? posting : ''}
done = function(s) io.write(string.format("\\n[%d,%d,%d,%d]", s.requests, s.duration, s.errors.status, s.errors.read + s.errors.write + s.errors.connect)) end`,
  );
  const flags = ['-t1', `-c${connections}`, `-d${Math.ceil(seconds)}s`, '--timeout', '10s', '-s', script];
  // wrk counts in whole seconds, but reports on SIGINT too.
  const wrk = spawn('wrk', [...flags, `http://${HOST}:${port}${path}`], {
    timeout: Math.round(seconds * 1000),
    killSignal: 'SIGINT',
  });
  const [output] = await Promise.all([text(wrk.stdout), once(wrk, 'exit')]);
  const [requests, microseconds, refused, broken] = JSON.parse(output.split('\n').at(-1));
  if (broken > 0 || refused !== (status >= 400 ? requests : 0))
    throw new Error(`Wrong answers under load:\n${output}`);
  // A slow server is still working through what wrk left behind, on the core that the next one needs.
  await send(port, WORKLOADS.get);
  return requests / (microseconds / 1e6);
}

/** Sends requests at a fixed rate, whether or not the earlier ones have been answered. Gives the milliseconds of each. */
export async function latencies({ port }, name, perSecond, seconds) {
  const agent = new Agent({ keepAlive: true });
  const timed = async () => {
    const sent = performance.now();
    strictEqual((await send(port, WORKLOADS[name], agent)).status, WORKLOADS[name].status);
    return performance.now() - sent;
  };
  await timed();
  const [begun, times] = [performance.now(), []];
  while (times.length < perSecond * seconds) {
    await setTimeout(Math.max(0, begun + (times.length * 1000) / perSecond - performance.now()));
    times.push(timed());
  }
  return Promise.all(times).finally(() => agent.destroy());
}
