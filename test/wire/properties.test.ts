import fc from 'fast-check';
import { expect, it } from 'vitest';
import { writePairs, writeText } from '../../src/wire/parameters/style-writer.js';
import { arrayOf, documentWith, integer, json, object, ref, serve, string } from '../serve.js';

const STYLES = [
  ...['simple', 'label', 'matrix'].map((style) => ['path', style]),
  ...['form', 'spaceDelimited', 'pipeDelimited', 'deepObject'].map((style) => ['query', style]),
  ['header', 'simple'],
  ['cookie', 'form'],
  ['cookie', 'cookie'],
].flatMap(([location, style]) => [true, false].map((explode) => ({ location, style, explode })));

it.each(STYLES)(
  'decoding undoes encoding: $location $style explode=$explode',
  async ({ location, style, explode }) => {
    // Where a style has no escape for its own delimiter, a value cannot hold it.
    const unescaped = location === 'header' || style === 'cookie';
    const delimiter = { spaceDelimited: ' ', pipeDelimited: '|' }[style];
    const text = unescaped
      ? fc.stringMatching(/^[\w%+./:-]+$/)
      : fc
          .string({
            unit: fc.oneof(
              fc.constantFrom(...',;=&.|%+ /?#[]"'),
              fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
            ),
            minLength: 1,
          })
          .filter((one) => !delimiter || !one.includes(delimiter));
    const number = fc.double({ noNaN: true, min: -1e15, max: 1e15 }).map((one) => one + 0);
    const record = { s: text, n: number, b: fc.boolean() };
    const recordSchema = object({ s: string, n: { type: 'number' }, b: { type: 'boolean' } });
    const kinds: [unknown, fc.Arbitrary<unknown>][] = [
      [string, text],
      [integer, fc.maxSafeInteger()],
      [arrayOf(string), fc.array(text, { minLength: 1 })],
      [arrayOf({ type: 'number' }), fc.array(number, { minLength: 1 })],
      [recordSchema, fc.record(record, { requiredKeys: ['s'] })],
    ];
    if (style === 'deepObject')
      kinds.push([object({ l: arrayOf(recordSchema) }), fc.record({ l: fc.array(fc.record(record)) })]);

    for (const [schema, values] of kinds) {
      const parameters = [{ name: 'p', in: location, required: true, style, explode, schema }];
      const { send, seen } = await serve(
        documentWith({ parameters }, { path: location === 'path' ? '/x/{p}' : '/x', openapi: '3.2.0' }),
      );
      const parameter: any = { name: 'p', style, explode };
      const escape = unescaped ? String : encodeURIComponent;
      const pairs = (value, between) =>
        writePairs(value, parameter, escape)
          .map((pair) => pair.join('='))
          .join(between);
      const request = {
        path: (value) => send(`/x/${writeText(value, parameter, escape)}`),
        query: (value) => send(`/x?${pairs(value, '&')}`),
        header: (value) => send('/x', { headers: { p: writeText(value, parameter, escape) } }),
        cookie: (value) => send('/x', { headers: { cookie: pairs(value, '; ') } }),
      }[location];
      const property = fc.asyncProperty(values, async (value) => {
        expect((await request(value)).errors).toBeUndefined();
        expect(seen.pop()[{ header: 'headers', cookie: 'cookies' }[location] ?? location].p).toEqual(value);
      });
      await fc.assert(property, { seed: 1, numRuns: 20 });
    }
  },
);

it('answers no request, however malformed, with a 5xx', async () => {
  const Tree = object(
    {
      a: { anyOf: [integer, string, arrayOf(ref('Tree'), { uniqueItems: true })] },
      b: { type: 'integer', format: 'int64', multipleOf: 2, default: 2 },
      c: { type: 'string', format: 'date-time' },
      d: { enum: [{ a: 1 }, 'a'] },
      f: arrayOf({ type: 'string', format: 'binary' }),
      l: ref('List'),
      k: { oneOf: [ref('Tree')], discriminator: { propertyName: 'a' } },
    },
    { unevaluatedProperties: { not: { type: 'null' } } },
  );
  const schema = ref('Tree');
  const types = [
    'application/json',
    'application/x-www-form-urlencoded',
    'multipart/form-data',
    'text/plain',
    'application/jsonl',
    'image/*',
  ];
  const document = documentWith(
    {
      security: [{ basic: [] }, { key: [] }, {}],
      parameters: [
        {
          name: 'p',
          in: 'path',
          required: true,
          style: 'matrix',
          explode: true,
          schema: { anyOf: [schema, string] },
        },
        { name: 'a', in: 'query', style: 'deepObject', schema },
        { name: 'rest', in: 'query', schema },
        { name: 'j', in: 'query', ...json(schema) },
        { name: 'h', in: 'header', schema },
        { name: 'a', in: 'cookie', explode: false, schema: ref('List') },
      ],
      requestBody: { content: Object.fromEntries(types.map((type) => [type, { schema }])) },
      responses: { 200: { description: '', ...json(string) } },
    },
    {
      path: '/x/{p}',
      components: {
        schemas: { Tree, List: arrayOf(ref('List')) },
        securitySchemes: {
          basic: { type: 'http', scheme: 'basic' },
          key: { type: 'apiKey', in: 'query', name: 'b' },
        },
      },
    },
  );
  const handler = async ({ body }) => {
    if (body?.[Symbol.asyncIterator]) for await (const item of body) void item;
    return { status: 200, body: 'a' };
  };
  const { api, logged } = await serve(document, {
    handler,
    load: { int64: 'bigint', dateTime: 'date' },
    security: { basic: () => true, key: () => false },
  });

  const names = [
    'a',
    'b',
    'c',
    'd',
    'f',
    'j',
    'k',
    'l',
    '0',
    '',
    '__proto__',
    'constructor',
    'toString',
    'valueOf',
  ];
  const atoms = [
    '1',
    '-0',
    '1e999',
    '1e-999',
    '9007199254740993',
    '2024-02-29T23:59:60Z',
    'Tree',
    'null',
    '%',
    '%FF',
    '%00',
    '{',
    '{"a":[{}]}',
    '[[]]',
    'é',
  ];
  const noise = fc
    .array(fc.constantFrom(...names, ...atoms, ...'[]=&;,. "/'), { maxLength: 6 })
    .map((list) => list.join(''));
  const name = fc
    .array(fc.constantFrom(...names), { minLength: 1, maxLength: 4 })
    .map(([first, ...rest]) => first + rest.map((key) => `[${key}]`).join(''));
  const pairs = fc.array(fc.tuple(name, fc.oneof(fc.constantFrom(...atoms), noise)), { maxLength: 4 });
  const form = pairs.map((list) => list.map((pair) => pair.join('=')).join('&'));
  const tree = fc
    .json({ maxDepth: 3 })
    .chain((text) => fc.constantFrom(...names).map((key) => `{"${key}":${text}}`));
  const disposition = fc.constantFrom(
    '',
    '; filename="a"',
    '; filename=""',
    "; filename*=UTF-8''%",
    '\r\nContent-Type: application/json',
    '\r\nContent-Type: a; charset=b',
  );
  const parts = fc
    .tuple(pairs, disposition)
    .map(
      ([list, more]) =>
        `${list.map(([key, value]) => `--B\r\nContent-Disposition: form-data; name="${key}"${more}\r\n\r\n${value}\r\n`).join('')}--B--`,
    );
  const rarely = (values) =>
    fc.oneof({ weight: 6, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary: values });
  const requests = fc.record({
    path: rarely(noise),
    query: rarely(form),
    body: fc.oneof(
      fc.tuple(fc.constantFrom(types[0], types[4]), tree),
      fc.tuple(fc.constant(types[1]), form),
      fc.tuple(fc.constant(`${types[2]}; boundary=B`), parts),
      fc.tuple(fc.oneof(fc.constantFrom(...types), noise), fc.oneof(noise, fc.uint8Array())),
    ),
    headers: fc.record({
      h: rarely(noise),
      cookie: rarely(form),
      accept: rarely(noise),
      authorization: rarely(noise.map((text) => `Basic ${text}`)),
      'content-encoding': rarely(fc.constantFrom('gzip', 'br', 'deflate', 'a')),
    }),
  });
  const statuses = new Set<number>();
  const property = fc.asyncProperty(
    requests,
    async ({ path = ';p=a', query = '', body: [type, body], headers }) => {
      const request = {
        method: 'POST',
        url: `/x/${path}?${query}`,
        headers: { ...headers, 'content-type': type },
        body: Buffer.from(body as string),
      };
      const { status } = await api.handle({ ...request, signal: new AbortController().signal });
      statuses.add(status);
      expect(status, logged.join()).toBeLessThan(500);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 4000) });
  expect([...statuses]).toEqual(expect.arrayContaining([200, 400, 404, 415]));
});
