import ts from 'typescript';
import { beforeAll, describe, expect, it } from 'vitest';
import { stubMethod } from '../../src/emit/controllers/stub.js';
import { emitProject } from '../../src/emit/project.js';
import { compile, projectFiles, ref, specOf } from './compile.js';

const Pet = { type: 'object', properties: { name: { type: 'string' } }, required: ['name'] };
const json = { 'application/json': { schema: ref('Pet') } };
const pets = specOf({
  paths: {
    '/pets': {
      get: { operationId: 'getPet', responses: { 200: { content: json } } },
      post: {
        operationId: 'addPet',
        security: [{ key: [], other: [] }, { token: [] }, {}],
        requestBody: { content: { ...json, 'text/plain': { schema: { type: 'string' } } } },
        responses: { 204: {} },
      },
    },
  },
  components: { schemas: { Pet } },
});

const subclass = (members: string) => `import * as api from './generated/index.js';
export class PetsController extends api.PetsControllerBase {
  addPet(): api.AddPetResponse { return { status: 204 }; }
  ${members}
}`;
const answering = (answer: string) =>
  subclass(`async getPet(): Promise<api.GetPetResponse> { return ${answer}; }`);

const USES = `import { createApi, type HandlerRequest } from 'openapi-scaffold';
import { spec, type AddPetRequest, type GetPetRequest } from './generated/index.js';
import { PetsController } from './pets.controller.js';
declare module 'openapi-scaffold' { interface Principals { key: 'key'; other: 'other'; token: 'token' } }
export const api = createApi({ spec, controllers: [PetsController] });
export const plain = (request: AddPetRequest | GetPetRequest): HandlerRequest => request;
export const who = ({ context }: AddPetRequest): 'key' | 'token' | undefined => context.principal;
// @ts-expect-error
export const someone = ({ context }: AddPetRequest): string => context.principal;
export const nobody = ({ context }: GetPetRequest): undefined => context.principal;
export function nameOf({ body, contentType }: AddPetRequest): string {
  if (contentType === undefined) return '';
  return contentType === 'text/plain' ? body : body.name;
}`;

const SHADOWING =
  `Error Date Record Promise File Array Request Controller Spec Status NotImplemented Get Awaitable spec
  PetsControllerBase PetsController GetPetRequest GetPetResponse Exclude Iterable AsyncIterable ReadableStream Uint8Array
  RequestContext Principal ResponseHeaders ResponseCookies BinaryBody HandlerResponse Status$ globalThis JSON Object
  value types arguments eval`.split(/\s+/);
const KEYWORDS = Array.from({ length: ts.SyntaxKind.LastKeyword - ts.SyntaxKind.FirstKeyword + 1 }, (_, at) =>
  ts.tokenToString(ts.SyntaxKind.FirstKeyword + at),
) as string[];
const CODE = '*/ ` ${a} \\ \' " \u2028 \r\n/* @ts-expect-error\n@ts-expect-error */';
const everyKind = {
  'multipart/form-data': { schema: { properties: { file: { type: 'string', format: 'binary' } } } },
  'application/jsonl': { itemSchema: { type: 'string', format: 'date-time' } },
  'text/event-stream': {},
  [`image/*${CODE}`]: {},
};
const hostile = specOf(
  {
    tags: [{ name: CODE, description: CODE }],
    paths: {
      '/pets': {
        get: {
          operationId: 'getPet',
          security: [{ [CODE]: [] }],
          requestBody: { content: everyKind },
          responses: { 200: { content: everyKind }, default: {} },
        },
        put: { operationId: 'handler' },
      },
      [`/${CODE}`]: {
        get: { tags: [CODE], summary: CODE, parameters: [{ name: CODE, in: 'query', description: CODE }] },
      },
      ...Object.fromEntries(
        [...KEYWORDS, '__proto__', 'toString', 'then'].map((word) => [
          `/words/${word}`,
          { get: { operationId: word } },
        ]),
      ),
    },
    components: {
      schemas: {
        ...Object.fromEntries(
          [...SHADOWING, ...KEYWORDS].map((name) => [
            name,
            { enum: [name], description: '@ts-expect-error' },
          ]),
        ),
        Users: {
          properties: Object.fromEntries(KEYWORDS.map((name) => [name, { type: 'array', items: ref(name) }])),
        },
        [CODE]: { description: CODE, default: CODE, const: CODE },
      },
    },
  },
  { dateTime: 'date' },
);
const KEPT = `import type * as api from './generated/index.js';
import { spec } from './generated/index.js';
export const format: number = spec.format;
export const kept: [${SHADOWING.map((name) => `api.${name}`)}] = ${JSON.stringify(SHADOWING)};
export const file: api.GetPetOperationRequest['body'] = { file: new File([], 'a') };
export const answer: api.GetPetOperationResponse = { status: 200, contentType: 'application/jsonl', body: [new Date()] };`;

describe.each([
  ['legacy decorators and Node types', {}],
  [
    'standard decorators and the DOM',
    { experimentalDecorators: false, lib: ['lib.es2023.d.ts', 'lib.dom.d.ts'] },
  ],
])('with %s', (_, options) => {
  let errorsUnder: (prefix: string) => string[];
  beforeAll(() => {
    const files = {
      ...projectFiles('pets', pets),
      'pets/uses.ts': USES,
      'pets/right.ts': answering("{ status: 200, body: { name: 'a' } }"),
      'pets/missing.ts': subclass(''),
      'pets/status.ts': answering("{ status: 201, body: { name: 'a' } }"),
      'pets/body.ts': answering('{ status: 200, body: { name: 1 } }'),
      ...projectFiles('hostile', hostile),
      'hostile/kept.ts': KEPT,
      ...projectFiles('empty', specOf({})),
    };
    errorsUnder = compile(files, options);
  });

  it.each([
    ['the generated code', 'pets/generated/'],
    ['a stub', 'pets/pets.controller.ts'],
    ['a right answer', 'pets/right.ts'],
    ['narrowing by media type, and typed principals', 'pets/uses.ts'],
    ['names that shadow, keywords, and text that looks like code', 'hostile/'],
    ['an empty document', 'empty/'],
  ])('%s: compiles', (_, path) => {
    expect(errorsUnder(path)).toEqual([]);
  });

  it.each([
    ['a missing method', 'pets/missing.ts', /TS2515 .*getPet/],
    ['an undeclared status', 'pets/status.ts', /TS2322 Type '201'/],
    ['a wrong body', 'pets/body.ts', /TS2322 Type 'number' is not assignable to type 'string'/],
  ])('%s: does not compile', (_, path, message) => {
    expect(errorsUnder(path)).toEqual([expect.stringMatching(message)]);
  });
});

it('writes a stub with the names that its file imports', () => {
  const [getPet] = emitProject(pets).controllers[0]!.methods;
  expect(stubMethod(getPet!, (name) => `api.${name}`)).toBe(`/** \`GET /pets\` */
async getPet(_request: api.GetPetRequest): Promise<api.GetPetResponse> {
  throw new api.NotImplemented();
}`);
});
