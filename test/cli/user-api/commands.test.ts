import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import SwaggerParser from '@apidevtools/swagger-parser';
import { describe, expect, test } from 'vitest';
import { checkout, folderWith, linkDependencies, scaffold } from '../init/project-fixture.js';

function project(files: Record<string, string>) {
  const cwd = folderWith({
    'package.json': '{ "type": "module" }',
    'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } }',
    ...files,
  });
  linkDependencies(cwd);
  for (const name of ['zod', 'valibot', '@valibot', 'arktype'])
    symlinkSync(join(checkout, 'node_modules', name), join(cwd, 'node_modules', name), 'junction');
  return cwd;
}

const rowsOf = (stdout: string) =>
  stdout
    .trimEnd()
    .split('\n')
    .map((line) => line.split(/ {2,}/));

const DOCUMENT = `# Theirs
openapi: 3.1.0
info: { title: Pets, version: '1' }
servers: [{ url: /v1 }]
paths:
  /pets:
    get: { operationId: listPets, tags: [pets], security: [], responses: { '204': { description: Done } } }
    post: { operationId: addPet, tags: [pets], security: [{ key: [] }], responses: { '204': { description: Done } } }
components:
  securitySchemes:
    key: { type: apiKey, in: header, name: key }
`;

const NOISY = `
import { Controller, createApi, Get, NotImplemented, Post, Query, token } from 'openapi-scaffold';
console.log('Connecting');
setInterval(() => {}, 1000);
@Controller('/pets')
class Pets {
  @Get('', { security: [{ key: ['read'], other: [] }, {}] }) list(@Query('q') q: string) { return { status: 204 }; }
  @Post('') add() { throw new NotImplemented(); }
}
const key = { type: 'apiKey', in: 'header', name: 'key' } as const;
export default createApi({
  controllers: [Pets],
  routes: [Get('/health', { security: [], hidden: true }, () => ({ status: 204 }))],
  providers: [{ provide: token('db'), useFactory: () => Promise.reject(new Error('No database')) }],
  securitySchemes: { key, other: key },
  security: { key: () => true, other: () => true },
});`;

describe('scaffold routes', () => {
  test('lists an app that prints, stays open and has no database, and fails on a silently open route', async () => {
    const cwd = project({ 'src/api.ts': NOISY });
    const { code, stdout, stderr } = await scaffold(cwd, 'routes', '--require-security');
    expect(rowsOf(stdout)).toEqual([
      ['METHOD', 'PATH', 'SERVED BY', 'IMPLEMENTED', 'GUARD'],
      ['GET', '/pets', 'Pets.list', 'yes', 'key(read) and other or open'],
      ['POST', '/pets', 'Pets.add', 'no', 'none stated'],
      ['GET', '/health (hidden)', 'a function', 'yes', 'open'],
    ]);
    expect(stderr).toMatch(
      /^Connecting\nNo `security` is stated for POST \/pets.*\n1 route is open without saying so:\n {2}POST \/pets\n/,
    );
    expect(code).toBe(1);
  });

  test('gives JSON for the CommonJS module that the config names, from a subfolder', async () => {
    const config = '{ "api": "lib/main.ts" }';
    const cwd = project({ 'lib/main.ts': NOISY, 'package.json': '{}', 'scaffold.config.json': config });
    const { code, stdout } = await scaffold(join(cwd, 'lib'), 'routes', '--json');
    expect(code).toBe(0);
    expect(JSON.parse(stdout).routes[1]).toMatchObject({ servedBy: 'Pets.add', security: null });
  });

  test('with no API module, reads the document, and after a sync the controllers', async () => {
    const cwd = project({ 'openapi.yaml': DOCUMENT });
    const before = await scaffold(cwd, 'routes', '--require-security');
    expect(before).toMatchObject({ code: 0, stderr: expect.stringContaining('the document alone') });
    expect(rowsOf(before.stdout)[2]).toEqual(['POST', '/v1/pets', '-', 'unknown', 'key']);
    await scaffold(cwd, 'sync');
    const after = await scaffold(cwd, 'routes');
    expect(after.stderr).toContain('src/controllers/index.ts and the generated code');
    expect(rowsOf(after.stdout)[2]).toEqual(['POST', '/v1/pets', 'PetsController.addPet', 'no', 'key']);
  });

  test.each([
    [
      'throw new Error("No KEY is set");',
      [],
      /src\/api\.ts cannot be loaded\.\nError: No KEY is set\n.*api\.ts:1/,
    ],
    ['export const app = {};', [], /It exports no API/],
    ['process.exit(0);', [], /ended the process while loading \(exit code 0\)/],
    ['', ['--api', 'lost.ts'], /--api names .*lost\.ts, which is not a file/],
  ])('explains the module %j %j', async (text, flags, message) => {
    const outcome = await scaffold(project({ 'src/api.ts': text }), 'routes', ...flags);
    expect(outcome).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
  });
});

describe('scaffold export', () => {
  const CODE_FIRST = `
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { createApi, Get, Post } from 'openapi-scaffold';
import * as v from 'valibot';
import { z } from 'zod';
console.log('Starting');
const Pet = z.object({ name: z.string().default('no'), born: z.iso.date().nullable() }).meta({ id: 'Pet' });
const Order = toStandardJsonSchema(v.object({ count: v.pipe(v.number(), v.minValue(1)) }));
const Shop = type({ city: 'string', 'staff?': 'number.integer' });
const echo = ({ body }: any) => ({ status: 200, body }) as any;
export const api = createApi({
  info: { title: 'Shop', version: '1.0' },
  routes: [
    Get('/pets/:id', { path: z.object({ id: z.int() }), responses: { 200: Pet, 404: null } }, echo),
    Post('/pets', { body: Pet, responses: { 200: z.array(Pet) } }, echo),
    Post('/orders', { body: Order, responses: { 200: Order } }, echo),
    Post('/shops', { query: type({ 'dry?': 'boolean' }), body: Shop, responses: { 200: Shop } }, echo),
    Get('/bare', echo),
  ],
});`;

  test('writes Zod, Valibot and ArkType routes as a valid document that sync accepts', async () => {
    const cwd = project({ 'src/api.ts': CODE_FIRST });
    const document = JSON.parse((await scaffold(cwd, 'export')).stdout);
    await SwaggerParser.validate(structuredClone(document));
    const bodyOf = (path) => document.paths[path].post.requestBody.content['application/json'].schema.$ref;
    const shared = ['/pets', '/orders', '/shops'].map(
      (path) => document.components.schemas[bodyOf(path).replace('#/components/schemas/', '')].properties,
    );
    expect(shared.map(Object.keys)).toEqual([['name', 'born'], ['count'], ['city', 'staff']]);

    writeFileSync(join(cwd, 'openapi.yaml'), '# An earlier export');
    expect(await scaffold(cwd, 'export', '--out', 'openapi.yaml')).toMatchObject({ code: 0, stdout: '' });
    expect(readFileSync(join(cwd, 'openapi.yaml'), 'utf8')).toMatch(/^openapi: /);
    expect(await SwaggerParser.parse(join(cwd, 'openapi.yaml'))).toEqual(document);
    expect(await scaffold(cwd, 'sync', '--strict')).toMatchObject({ code: 0 });
  });

  test('falls back to the document, and never writes over it', async () => {
    const cwd = project({ 'openapi.yaml': DOCUMENT });
    expect(await scaffold(cwd, 'export', '--out', 'out/api.json')).toMatchObject({ code: 0 });
    expect(JSON.parse(readFileSync(join(cwd, 'out/api.json'), 'utf8')).info.title).toBe('Pets');
    for (const out of ['./openapi.yaml', 'api.txt'])
      expect(await scaffold(cwd, 'export', '--out', out)).toMatchObject({ code: 2 });
    expect(readFileSync(join(cwd, 'openapi.yaml'), 'utf8')).toBe(DOCUMENT);
  });
});
