import { Conflict, createApi } from 'openapi-scaffold';
import { hostArguments } from 'openapi-scaffold/fetch';
import { spec } from './generated/index';

const ok = (body, more) => ({ status: 200, body, ...more });
const bytesOf = async (source) => new Uint8Array(await new Response(source).arrayBuffer());
const text = { contentType: 'text/plain' };

const answers = {
  text: () => ok('žluťoučký 🐈', text),
  cookie: () => ok({ name: 'Rex' }, { cookies: { one: { value: '1', secure: true, partitioned: true } } }),
  cookies: () => {
    const session = { value: 'a b;c', httpOnly: true, sameSite: 'lax', expires: new Date('2040-01-02') };
    return ok({ name: 'Rex' }, { cookies: { session, theme: 'dark', old: { value: '', maxAge: 0 } } });
  },
  packed: async () => {
    const packed = await bytesOf(new Response('packed').body.pipeThrough(new CompressionStream('gzip')));
    return ok(packed, { ...text, headers: { 'content-encoding': 'gzip' } });
  },
  moved: () => ({ status: 303, headers: { location: '/v1/pets' } }),
  unchanged: () => ({ status: 304, headers: { etag: '"1"' } }),
  invalid: () => ok({ name: 1 }),
  conflict: () => Promise.reject(new Conflict('Taken')),
  crash: () => Promise.reject(new Error('secret')),
};

export const api = createApi({
  spec,
  limits: { bodyBytes: 10_000, uploadBytes: 400_000 },
  logger: { error() {}, warn() {} },
  security: { bearer: (token) => token === 'good' && 'ada', session: (key) => key === 'good' && 'bob' },
  handlers: {
    values: ({ path, query, headers, cookies }) => ok({ ...path, ...query, ...headers, ...cookies }),
    pet: ({ body }) => ok(body),
    nothing: () => ({ status: 204 }),
    upload: async ({ body: { count, file } }) =>
      ok({ count, name: file.name, bytes: [...(await bytesOf(file))] }),
    bytes: async ({ body }) => ok(await bytesOf(body)),
    guarded: ({ context }) => ok({ user: context.principal }),
    answer: ({ path }) => answers[path.kind](),
    events: ({ query }) =>
      ok(
        (async function* () {
          yield { data: 'one' };
          await new Promise((resolve) => setTimeout(resolve, query.pause));
          yield { data: 'two' };
        })(),
      ),
    host: ({ context }) => ok({ ip: context.ip, greeting: hostArguments(context)[1]?.GREETING }),
  },
});
