// A server that takes one file, reads it to its end, and answers with its size.
import { createReadStream, createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import http from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';

async function sizeOf(stream) {
  let size = 0;
  for await (const chunk of stream) size += chunk.length;
  return size;
}

const listeners = {
  async scaffold() {
    const { createApi, Post } = await import('../../dist/index.js');
    const { toNodeListener } = await import('../../dist/node.js');
    const schema = { type: 'object', properties: { file: { type: 'string', format: 'binary' } } };
    const contract = { body: { content: { 'multipart/form-data': schema } } };
    const handler = async ({ body }) => ({ status: 200, body: await sizeOf(body.file.stream()) });
    return toNodeListener(
      createApi({ routes: [Post('/files', contract, handler)], limits: { uploadBytes: 2 ** 31 } }),
    );
  },
  async busboy() {
    const { default: busboy } = await import('busboy');
    return (req, res) => {
      const parser = busboy({ headers: req.headers }).on('file', async (_name, stream) => {
        const path = join(tmpdir(), crypto.randomUUID());
        await pipeline(stream, createWriteStream(path));
        const size = await sizeOf(createReadStream(path));
        await rm(path);
        res.end(String(size));
      });
      (req.headers['content-encoding'] ? req.pipe(createGunzip()) : req).pipe(parser);
    };
  },
};

const server = http.createServer(await listeners[process.argv[2]]());
server.listen(0, '127.0.0.1', () => process.send(server.address().port));

const delays = monitorEventLoopDelay({ resolution: 1 });
let before;
process.on('message', (message) => {
  if (message === 'start') {
    before = process.memoryUsage.rss();
    delays.enable();
  }
  process.send({ mib: (process.resourceUsage().maxRSS * 1024 - before) / 2 ** 20, pause: delays.max / 1e6 });
});
