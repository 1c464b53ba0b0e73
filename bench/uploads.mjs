// What an upload costs a server on node:http, beside busboy writing to a temporary file.
// Usage: node bench/uploads.mjs [rounds]
import { fork } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import http from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';

const MIB = 1024 * 1024;
const ROUNDS = Number(process.argv[2] ?? 3);
const CASES = [
  { name: 'one of 30 MiB', mib: 30, count: 1 },
  { name: 'one of 1,024 MiB', mib: 1024, count: 1 },
  { name: '40 of 15 MiB at once', mib: 15, count: 40 },
  { name: '20 of 30 MiB at once', mib: 30, count: 20 },
  { name: '20 of 30 MiB at once, gzipped', mib: 30, count: 20, gzip: true },
];

function* body(block, mib) {
  yield '--bench-boundary-0123456789\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n';
  for (let sent = 0; sent < mib; sent++) yield block;
  yield '\r\n--bench-boundary-0123456789--\r\n';
}

async function upload(port, chunks, mib, gzip) {
  const headers = {
    'content-type': 'multipart/form-data; boundary=bench-boundary-0123456789',
    ...(gzip && { 'content-encoding': 'gzip' }),
  };
  const signal = AbortSignal.timeout(120_000);
  const request = http.request({ host: '127.0.0.1', port, path: '/files', method: 'POST', headers, signal });
  const [[response]] = await Promise.all([
    once(request, 'response'),
    pipeline(Readable.from(chunks), request),
  ]);
  const text = String(await buffer(response));
  if (text !== String(mib * MIB)) throw new Error(`The server answered ${response.statusCode} ${text}`);
}

async function measure(kind, { mib, count, gzip }) {
  const folder = mkdtempSync(join(tmpdir(), 'bench-uploads-'));
  const server = fork(join(import.meta.dirname, 'servers/uploads.mjs'), [kind], {
    env: { ...process.env, TMPDIR: folder },
  });
  const ask = async (message) => (server.send(message), (await once(server, 'message'))[0]);
  try {
    const [port] = await once(server, 'message');
    const block = gzip ? Buffer.alloc(MIB) : randomBytes(MIB);
    const packed = gzip && [await buffer(Readable.from(body(block, mib)).pipe(createGzip()))];
    await upload(port, body(block, 0), 0);
    await ask('start');
    const start = performance.now();
    await Promise.all(
      Array.from({ length: count }, () => upload(port, packed || body(block, mib), mib, gzip)),
    );
    const seconds = (performance.now() - start) / 1000;
    return { ...(await ask('stop')), seconds, left: readdirSync(folder).length };
  } finally {
    server.kill();
    rmSync(folder, { recursive: true });
  }
}

const median = (runs, key) => runs.map((run) => run[key]).sort((a, b) => a - b)[runs.length >> 1];
console.log(
  '| uploads | peak memory added, MiB | ratio to busboy | longest pause, ms | time, ratio to busboy | files left |',
);
console.log('| --- | --- | --- | --- | --- | --- |');
for (const one of CASES) {
  const [ours, peer] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    ours.push(await measure('scaffold', one));
    peer.push(await measure('busboy', one));
  }
  const ratio = (key) => (median(ours, key) / median(peer, key)).toFixed(2);
  const cells = [
    one.name,
    median(ours, 'mib').toFixed(0),
    ratio('mib'),
    Math.max(...ours.map(({ pause }) => pause)).toFixed(0),
    ratio('seconds'),
    Math.max(...ours.map(({ left }) => left)),
  ];
  console.log(`| ${cells.join(' | ')} |`);
}
