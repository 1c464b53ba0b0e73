import { randomBytes } from 'node:crypto';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Delimiters } from '../../src/wire/media-types/multipart-delimiters.js';
import { documentWith, object, serve, string } from '../serve.js';

const MIB = 1024 * 1024;
const schema = object({ note: string, file: { type: 'string', format: 'binary' } });
const operation = {
  requestBody: { content: { 'multipart/form-data': { schema } } },
  responses: { 200: { description: '', content: { '*/*': {} } }, 204: { description: '' } },
};
const document = documentWith(operation);
document.paths['/y'] = { post: { ...operation, operationId: 'y' } };
const headers = { 'content-type': 'multipart/form-data; boundary=B' };
const head = (name, more = '') => `--B\r\nContent-Disposition: form-data; name="${name}"${more}\r\n\r\n`;
const bodyOf = (bytes) =>
  Buffer.concat([
    Buffer.from(head('file', '; filename="a"')),
    bytes,
    Buffer.from(`\r\n${head('note')}é\r\n--B--\r\n`),
  ]);
const content = randomBytes(3 * MIB);
const body = bodyOf(content);

let folder;
beforeEach(() => void vi.stubEnv('TMPDIR', (folder = mkdtempSync(join(tmpdir(), 'scaffold-uploads-')))));
afterEach(() => (vi.unstubAllEnvs(), rmSync(folder, { recursive: true, force: true })));

it('finds each delimiter, wherever the chunks end', () => {
  const texts = fc.array(fc.constantFrom('\r\n--ab', '\r\n--a', '--ab', '\r', '\n', '-', 'b', 'xxxxxxx'));
  fc.assert(
    fc.property(texts, fc.infiniteStream(fc.integer({ min: 0, max: 20 })), (pieces, lengths) => {
      const bytes = Buffer.from(pieces.join(''));
      const delimiters = new Delimiters('a/b; boundary=ab');
      for (let at = 0; at < bytes.length;)
        delimiters.scan(bytes.subarray(at, (at += lengths.next().value)), Infinity);
      expect(delimiters.ends).toEqual(
        [...`\r\n${bytes}`.matchAll(/\r\n--ab/g)].map(({ index }) => index + 4),
      );
    }),
    { seed: 1, numRuns: 3000 },
  );
});

it('an operation has limits of its own', async () => {
  const { send } = await serve(document, {
    limits: { bodyBytes: 1000, fileBytes: 500, operations: { y: { uploadBytes: 4 * MIB } } },
  });
  expect([
    (await send('/x', { headers, body })).status,
    (await send('/y', { headers, body })).status,
  ]).toEqual([413, 204]);
  await expect(serve(document, { limits: { operations: { z: {} } } })).rejects.toThrow('"z"');
  await expect(serve(document, { limits: { operations: { y: { upload: 1 } } } })).rejects.toThrow(
    'no limit named upload',
  );
});

it('a large file is read from disk until its response has ended, and is then gone', async () => {
  const during = [];
  const handler = ({ body: { file, note }, context }) => {
    during.push(readdirSync(folder).length, note, body.equals(context.rawBody));
    return { status: 200, body: file };
  };
  const { send, seen } = await serve(document, { handler, limits: { uploadMemoryBytes: MIB } });
  expect((await send('/x', { headers, body })).bytes.equals(content)).toBe(true);
  expect(during).toEqual([1, 'é', true]);
  await vi.waitFor(() => expect(readdirSync(folder)).toEqual([]));
  await expect(seen[0].body.file.arrayBuffer()).rejects.toThrow();
});

it.each([true, false])(
  'a file within uploadMemoryBytes outlives its request (a disk: %s)',
  async (hasDisk) => {
    if (!hasDisk) vi.stubEnv('TMPDIR', join(folder, 'missing'));
    const { send, seen } = await serve(document);
    await send('/x', { headers, body });
    expect(readdirSync(folder)).toEqual([]);
    expect(content.equals(await seen[0].body.file.bytes())).toBe(true);
  },
);

it('nothing is left after a refusal, an error or a client that leaves', async () => {
  const { send, open } = await serve(document, { handler: () => Promise.reject(new Error()) });
  expect((await send('/x', { headers, body: body.subarray(0, -9) })).status).toBe(400);
  expect((await send('/x', { headers, body })).status).toBe(500);
  expect(readdirSync(folder)).toEqual([]);
  const request = open('/x', { headers }).on('error', () => {});
  request.write(body.subarray(0, 2 * MIB));
  await vi.waitFor(() => expect(readdirSync(folder)).toHaveLength(1));
  request.destroy();
  await vi.waitFor(() => expect(readdirSync(folder)).toEqual([]));
});

it.each([
  ['totalDiskBytes', 4 * MIB, true],
  ['totalMemoryBytes', 7 * MIB, false],
])('uploads at once are held to %s, counted after decompression', async (name, total, hasDisk) => {
  if (!hasDisk) vi.stubEnv('TMPDIR', join(folder, 'missing'));
  let finish;
  const finished = new Promise((resolve) => (finish = resolve));
  const { send, seen } = await serve(document, { limits: { [name]: total }, handler: () => finished });
  const packed = {
    headers: { ...headers, 'content-encoding': 'gzip' },
    body: gzipSync(bodyOf(Buffer.alloc(3 * MIB))),
  };
  const first = send('/x', packed);
  await vi.waitFor(() => expect(seen).toHaveLength(1));
  expect(await send('/x', packed)).toMatchObject({
    status: 503,
    headers: { 'retry-after': '1' },
    text: expect.stringContaining(name),
  });
  finish({ status: 204 });
  expect([(await first).status, (await send('/x', packed)).status]).toEqual([204, 204]);
});

it('past totalMemoryBytes, files are read from disk', async () => {
  const handler = async ({ body: { file } }) => ({ status: 200, body: await file.bytes() });
  const { send } = await serve(document, { limits: { totalMemoryBytes: 10 }, handler });
  expect((await send('/x', { headers, body })).bytes.equals(content)).toBe(true);
});
