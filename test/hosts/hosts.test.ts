import { once } from 'node:events';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { HOSTS, prepare } from './hosts.js';
import { installed } from './installed.js';
import { REQUESTS } from './requests.js';

const COMPARED = [
  'content-type',
  'content-encoding',
  'allow',
  'accept',
  'www-authenticate',
  'location',
  'etag',
];

async function answerOf(host, request) {
  const { status, headers: pairs, bytes } = await host.send({ ...request, url: `/v1${request.url}` });
  const fields = new Headers(pairs);
  const names = [
    ...COMPARED,
    ...(request.method === 'HEAD' && request.url !== '/events' ? ['content-length'] : []),
  ];
  const headers = Object.fromEntries(names.map((name) => [name, fields.get(name)]));
  const body = headers['content-encoding'] === 'gzip' ? gunzipSync(bytes) : bytes;
  const isJson = body.length > 0 && headers['content-type']?.includes('json');
  const text = body.toString();
  const cookies = fields.getSetCookie().sort();
  return {
    status,
    headers,
    cookies,
    text,
    base64: body.toString('base64'),
    json: isJson && JSON.parse(text),
  };
}

describe.skipIf(!installed)('every host (needs `npm ci --prefix test/hosts`)', () => {
  let app, reference;
  beforeAll(async () => {
    app = await prepare();
    reference = await HOSTS[0][1](app);
  });
  afterAll(() => reference?.stop());

  describe.each(HOSTS)('%s', (_name, start, lacks) => {
    let host;
    beforeAll(async () => void (host = await start(app)));
    afterAll(() => host?.stop?.());

    it.each(REQUESTS.filter(([, , , need]) => !lacks.includes(need!)))('%s', async (_, request, expected) => {
      const answer = await answerOf(host, request);
      expect(answer).toMatchObject(expected);
      expect(answer).toEqual(await answerOf(reference, request));
    });

    it.each(REQUESTS.filter(([, , , need]) => lacks.includes(need!)))(
      'is known to differ on %s',
      async (_, request, expected) => {
        expect(await answerOf(host, request)).not.toMatchObject(expected);
      },
    );

    it("gives the host's arguments, and no address that the client made up", async () => {
      const headers = { 'cf-connecting-ip': '192.0.2.1', 'x-forwarded-for': '192.0.2.1' };
      expect((await answerOf(host, { method: 'GET', url: '/host', headers })).json).toEqual({
        ip: lacks.includes('address') ? undefined : '127.0.0.1',
        greeting: lacks.includes('arguments') ? undefined : 'hello',
      });
    });

    if (lacks.includes('live')) return;
    it('sends an event before the stream has ended', async () => {
      const response = await host.open({ method: 'GET', url: '/v1/events?pause=600000' });
      expect(String((await once(response, 'data'))[0])).toBe('data: one\n\n');
      response.destroy();
    });
  });
});
