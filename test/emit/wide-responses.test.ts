import { expect, it } from 'vitest';
import { Project } from '../cli/project.js';
import { json, object, string } from '../serve.js';
import { compile, projectFiles, ref, specOf } from './compile.js';

const file = { type: 'string', format: 'binary' };
const spec = specOf({
  paths: {
    '/pet': {
      post: {
        operationId: 'save',
        requestBody: {
          required: true,
          content: {
            'application/json; version=1': { schema: object({ name: string }) },
            'application/json; version=2': { schema: object({ title: string }) },
            'multipart/form-data': {
              schema: object({ source: { anyOf: [file, { ...string, format: 'uri' }] } }),
            },
          },
        },
        responses: {
          200: { description: '', ...json(ref('Pet')) },
          201: { description: '', content: { 'text/csv': {} } },
        },
      },
    },
  },
  components: {
    schemas: {
      Pet: object(
        { born: ref('Day'), photo: { ...string, format: 'byte' }, mother: ref('Pet') },
        { required: ['born'] },
      ),
      Day: { ...string, format: 'date' },
    },
  },
});

const source = `
import { Readable } from 'node:stream';
import { createApi } from 'openapi-scaffold';
import { createClient } from './generated/client.js';
import { spec, type Pet, type SaveRequest, type SaveResponse } from './generated/index.js';

declare const pet: Pet;
export const born: string = pet.born;
export const answers: SaveResponse[] = [
  { status: 200, body: pet, headers: new Headers() },
  { status: 200, body: { born: new Date(), photo: Buffer.alloc(1), mother: { born: new Date() } } },
  { status: 200, body: Buffer.alloc(1) },
  { status: 200, body: Readable.from([]) },
  { status: 201, body: new ReadableStream<Uint8Array>(), contentType: 'text/csv; charset=iso-8859-1' },
  // @ts-expect-error a day is no number
  { status: 200, body: { born: 1 } },
  // @ts-expect-error the body is not awaited
  { status: 200, body: Promise.resolve(pet) },
];
createApi({ spec, handlers: { save: () => ({ status: 200, body: { born: new Date() }, headers: new Headers() }) } });

export function read(request: SaveRequest) {
  if (request.mediaType === 'application/json; version=2') return request.body.title;
  if (request.contentType === 'multipart/form-data' && typeof request.body.source === 'string') return request.body.source.trim();
}
export async function call(): Promise<Pet | string> {
  const response = await createClient({}).save({ contentType: 'application/json; version=2', body: { title: '' } });
  return response.body;
}
`;

it('response types allow what a handler may give, and the client gets what arrives', () => {
  expect(compile({ ...projectFiles('p', spec), 'p/use.ts': source })('p/')).toEqual([]);
});

it('an older generated folder keeps its narrow types until the config asks', async () => {
  const project = new Project('pets.list');
  const isWide = async (config) => {
    project.write('scaffold.config.json', config);
    await project.sync();
    return project.read('src/generated/types.ts').includes('| Headers');
  };
  const seen = [];
  for (const config of [{ wideResponses: false }, {}, { wideResponses: true }, {}])
    seen.push(await isWide(config));
  expect(seen).toEqual([false, false, true, true]);
});
