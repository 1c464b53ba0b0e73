import { readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { Samples } from '../../src/contract/samples/samples.js';
import { loadSpec } from '../../src/entries/parse.js';
import { encodeRequest } from '../../src/wire/request/request-writer.js';
import { createApi } from '../../src/entries/index.js';
import { operationsOf, responsesOf } from '../../src/spec/operation.js';
import { Project } from '../cli/project.js';
import { arrayOf, documentWith, integer, json, object, ref, string } from '../serve.js';
import { hasShared, sharedPath } from '../shared-folder.js';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** Syncs with `precompile`, and bundles the result with the built package and no compiler. */
async function precompiled(document) {
  const project = new Project();
  project.write('openapi.json', document);
  project.write('scaffold.config.json', { version: 1, precompile: true });
  project.write(
    'entry.ts',
    "export { createApi } from 'openapi-scaffold'; export { spec } from './src/generated/index.js';",
  );
  await project.sync();
  const outfile = project.path('bundle.mjs');
  const alias = { 'openapi-scaffold': `${root}dist/index.js` };
  await build({
    entryPoints: [project.path('entry.ts')],
    outfile,
    alias,
    bundle: true,
    format: 'esm',
    target: 'es2022',
    conditions: ['workerd'],
  });
  return { code: readFileSync(outfile, 'utf8'), ...(await import(pathToFileURL(outfile).href)) };
}

function* first(items, count) {
  for (const item of items)
    if (count-- > 0) yield item;
    else return;
}

const Thing = object(
  {
    name: {
      type: 'string',
      minLength: 2,
      maxLength: 3,
      pattern: '^[\\w\\_😀]+$',
      'x-message': 'must be a short name',
    },
    text: { enum: ['require("ajv/dist/runtime/ucs2length").default', '*/ `${1}` \u2028'] },
    mail: { type: 'string', format: 'email' },
    id: { type: 'integer', readOnly: true },
    size: { type: 'number', multipleOf: 0.5, default: 1, 'x-even': true },
    sku: { type: 'string', format: 'sku', examples: ['A'] },
    kids: arrayOf(ref('Thing'), { uniqueItems: true, contains: { required: ['name'] }, minContains: 0 }),
    either: { oneOf: [integer, object({ toString: string })], not: { const: 0 } },
  },
  {
    required: ['name'],
    if: { required: ['sku'] },
    then: { required: ['size'] },
    unevaluatedProperties: false,
  },
);
const own = documentWith(
  {
    parameters: [{ name: 'n', in: 'query', schema: arrayOf({ type: 'integer', maximum: 9 }) }],
    requestBody: json(ref('Thing')),
    responses: { 200: { description: '', ...json(ref('Thing')), headers: { 'X-N': { schema: integer } } } },
  },
  { components: { schemas: { Thing } } },
);
const publicDocuments = [
  'museum/openapi.yaml',
  'swagger-petstore/openapi.yaml',
  'readme-oas-examples/3.0/discriminators.json',
];

it.for([['a document of our own'], ...publicDocuments.map((name) => [name])])(
  'answers as ajv does on demand: %s',
  async ([name], { skip }) => {
    const isPublic = publicDocuments.includes(name);
    skip(isPublic && !hasShared);
    const spec = await loadSpec(isPublic ? sharedPath(`corpus/${name}`) : own);
    const bundle = await precompiled(spec.document);
    expect(bundle.code).not.toContain('new Function');

    const vocabulary = { formats: { sku: /^[A-Z]+$/ }, keywords: { 'x-even': (value) => value !== 3 } };
    const samples = new Samples(spec, vocabulary);
    const security = Object.fromEntries(
      Object.keys(spec.document.components?.securitySchemes ?? {}).map((scheme) => [scheme, () => true]),
    );
    let returns;
    const logged: unknown[] = [];
    const options = {
      ...vocabulary,
      security,
      basePath: '',
      unimplemented: () => returns,
      logger: { error: ({ err }) => logged.push(err.message), warn() {} },
    };
    const interpreted: unknown[] = [];
    const validators = new Proxy(bundle.spec.precompiled.validators, {
      getOwnPropertyDescriptor: (all, key) =>
        Reflect.getOwnPropertyDescriptor(all, key) ?? void interpreted.push(key),
    });
    const watched = { ...bundle.spec, precompiled: { ...bundle.spec.precompiled, validators } };
    const apis = [createApi({ ...options, spec }), bundle.createApi({ ...options, spec: watched })];
    const statuses = new Set<number>();
    for (const operation of operationsOf(spec.document)) {
      const [{ status, content }] = responsesOf(spec.document, operation);
      const valid = [...first(samples.requests(operation), 8)];
      for (const [index, { values }] of [
        ...valid,
        ...first(samples.invalidRequests(operation, valid[0].values), 60),
      ].entries()) {
        returns = {
          status: Number(status) || 200,
          body: index === 1 ? { name: 5 } : content[0] && samples.response(content[0]),
        };
        const { method, target, headers, body } = encodeRequest(
          spec.document,
          samples.validators.request.shapes,
          operation,
          values,
        );
        const credentials = {
          authorization: spec.document.info.title.includes('Museum') ? 'Basic YTpi' : 'Bearer a',
          api_key: 'a',
        };
        const bytes = new Uint8Array(await new Response(body).arrayBuffer());
        const answers = [];
        for (const api of apis) {
          const answer = await api.handle({
            method,
            url: target,
            headers: { ...headers, ...credentials },
            body: bytes,
            signal: new AbortController().signal,
          });
          answers.push([answer.status, await new Response(answer.body).text(), logged.splice(0)]);
        }
        expect(answers[1]).toEqual(answers[0]);
        statuses.add(answers[0][0]);
      }
    }
    expect([...statuses]).toEqual(expect.arrayContaining([200, 400]));
    expect(interpreted).toEqual([]);
  },
);

it('checks a schema that was not precompiled, formats included', async () => {
  const bundle = await precompiled(documentWith({}));
  const api = bundle.createApi({
    spec: await loadSpec(own),
    unimplemented: () => ({ status: 200, body: { name: 'ab' } }),
  });
  const send = (url, value) =>
    api.handle({
      method: 'POST',
      url,
      headers: { 'content-type': 'application/json' },
      body: new TextEncoder().encode(JSON.stringify(value)),
      signal: new AbortController().signal,
    });
  expect((await send('/x?n=1', { name: 'ab' })).status).toBe(200);
  const { errors } = JSON.parse((await send('/x?n=10', { name: 'ab', mail: 'none' })).body);
  expect(errors.map(({ message }) => message)).toEqual(['must be at most 9', 'must be an email address']);
});

it('checks, strips and writes a response in one pass, in a bundle as on demand', async () => {
  const Row = object({ id: integer, mail: { type: 'string', format: 'email' } }, { required: ['id'] });
  const responses = { 200: { description: '', ...json(arrayOf(ref('Row'))) } };
  const spec = await loadSpec(documentWith({ responses }, { components: { schemas: { Row } } }));
  for (const side of [{ createApi, spec }, await precompiled(spec.document)]) {
    let reads = 0;
    const row = {
      get id() {
        return ++reads;
      },
      mail: 'a@example.com',
      secret: 'kept back',
    };
    const api = side.createApi({
      spec: side.spec,
      handlers: { x: () => ({ status: 200, body: [row] }) },
      validate: { stripResponses: true },
    });
    const { body } = await api.handle({ method: 'POST', url: '/x', headers: {} });
    expect([body, reads]).toEqual(['[{"id":1,"mail":"a@example.com"}]', 1]);
  }
});
