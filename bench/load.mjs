// Starts servers on one core, and loads them with wrk from the other. All traffic stays on loopback.
import { execFileSync, spawn } from 'node:child_process';
import { deepStrictEqual, strictEqual } from 'node:assert';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { INVOICE, LARGE_INVOICE, TOKEN } from './invoice.mjs';

/** The measured requests, and what each must be answered with. */
const WORKLOADS = {
  get: { path: '/invoices/7?limit=5', status: 200, answer: { id: 7, ...INVOICE } },
  post: { path: '/invoices', body: INVOICE, status: 201, answer: { id: 1, ...INVOICE } },
  secured: {
    path: '/private/7?limit=5',
    headers: { authorization: `Bearer ${TOKEN}` },
    status: 200,
    answer: { id: 7, ...INVOICE },
  },
  refused: { path: '/invoices', body: { ...INVOICE, items: [{ code: 'A', quantity: 0 }] }, status: 400 },
  large: { path: '/invoices', body: LARGE_INVOICE, status: 201, answer: { id: 1, ...LARGE_INVOICE } },
};

const headersOf = ({ headers, body }) => ({
  ...headers,
  ...(body && { 'content-type': 'application/json' }),
});

async function send(port, work) {
  const options = {
    host: '127.0.0.1',
    port,
    path: work.path,
    method: work.body ? 'POST' : 'GET',
    headers: headersOf(work),
    agent: false,
  };
  const [response] = await once(request(options).end(work.body && JSON.stringify(work.body)), 'response');
  return { status: response.statusCode, text: Buffer.concat(await response.toArray()).toString() };
}

/** Starts a server, and times it to its first answer to a valid POST. */
export async function start(args) {
  const begun = performance.now();
  const env = { ...process.env, NODE_ENV: 'production' };
  const child = spawn('taskset', ['-c', '0', process.execPath, ...args], {
    env,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const [line] = await Promise.race([
    once(child.stdout, 'data'),
    exited.then(() => Promise.reject(new Error(`${args[0]} did not start.`))),
  ]);
  const port = Number(line);
  strictEqual((await send(port, WORKLOADS.post)).status, 201, `${args[0]} refused a valid request.`);
  return {
    port,
    startMs: performance.now() - begun,
    megabytes: () =>
      Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]) / 1024,
    stop: () => (child.kill(), exited),
  };
}

/** Throws unless the server gives the right answers and, if it validates, refuses what is invalid. */
export async function check(name, { port }, validates) {
  for (const [work, expected] of Object.entries(WORKLOADS)) {
    if (!expected.answer && !validates) continue;
    const { status, text } = await send(port, expected);
    strictEqual(status, expected.status, `${name} answered "${work}" with ${status}: ${text.slice(0, 200)}`);
    if (expected.answer)
      deepStrictEqual(JSON.parse(text), expected.answer, `${name} answered "${work}" wrongly.`);
  }
  if (!validates) return;
  strictEqual(
    (await send(port, { path: '/invoices/7?limit=101' })).status,
    400,
    `${name} does not check parameters.`,
  );
  strictEqual(
    (await send(port, { path: '/private/7', headers: { authorization: 'Bearer other' } })).status,
    401,
    `${name} does not check credentials.`,
  );
}

/** Loads a server for some seconds. Gives requests a second, the 99th percentile in milliseconds, and the count. */
export async function load({ port }, name, seconds, script) {
  const work = WORKLOADS[name];
  const lines = [
    ...Object.entries(headersOf(work)).map(([key, value]) => `wrk.headers["${key}"] = "${value}"`),
    ...(work.body ? ['wrk.method = "POST"', `wrk.body = [==[${JSON.stringify(work.body)}]==]`] : []),
    'done = function(s, l) io.write(string.format("\\n[%d,%d,%d,%d,%d]", s.requests, s.duration, l:percentile(99), s.errors.status, s.errors.read + s.errors.write + s.errors.connect)) end',
  ];
  writeFileSync(script, lines.join('\n'));
  const output = execFileSync('taskset', [
    '-c',
    '1',
    'wrk',
    '-t1',
    '-c32',
    `-d${seconds}s`,
    '--timeout',
    '10s',
    '-s',
    script,
    `http://127.0.0.1:${port}${work.path}`,
  ]).toString();
  const [requests, microseconds, p99, refused, broken] = JSON.parse(output.split('\n').at(-1));
  if (broken > 0 || refused !== (work.status >= 400 ? requests : 0))
    throw new Error(`Wrong answers under load:\n${output}`);
  // A slow server is still working through what wrk left behind, on the core that the next one needs.
  await send(port, WORKLOADS.get);
  return { rate: requests / (microseconds / 1e6), p99: p99 / 1000, requests };
}
