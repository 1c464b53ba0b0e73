// The two servers that are generated from source: a project of ours, and one of tsoa's.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { operationsOf } from './servers/listen.mjs';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const from = (path) => JSON.stringify(here(path));
const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } };
const node = (cwd, ...args) =>
  execFileSync(process.execPath, args, { cwd, stdio: 'pipe', maxBuffer: Infinity });

/** Syncs a project, fills in its controllers with an injected store, and bundles it as `npm run build` does. */
export async function buildProject(folder, document) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(folder, 'openapi.json'), JSON.stringify(document));
  node(folder, here('../dist/cli.js'), 'sync');
  writeFileSync(
    join(folder, 'src/store.ts'),
    `import { created, found } from ${from('servers/listen.mjs')};\nexport class Store { find = found; add = created; }`,
  );
  for (const name of readdirSync(join(folder, 'src/controllers')).filter((one) => one !== 'index.ts')) {
    const path = join(folder, 'src/controllers', name);
    const filled = readFileSync(path, 'utf8')
      .replace(/Base \{/, '$&\n  store = inject(Store);')
      .replace(
        /(async get\w+)\(\s*_request([^{]*)\{[^}]*\}/g,
        '$1({ path }$2{ return { status: 200, body: this.store.find(path.id) }; }',
      )
      .replace(
        /(async create\w+)\(\s*_request([^{]*)\{[^}]*\}/g,
        '$1({ body }$2{ return { status: 201, body: this.store.add(body) }; }',
      );
    writeFileSync(
      path,
      `import { inject } from 'openapi-scaffold';\nimport { Store } from '../store.js';\n${filled}`,
    );
  }
  const api = `import { createApi } from 'openapi-scaffold';
import { TOKEN } from ${from('invoice.mjs')};
import { listen } from ${from('servers/listen.mjs')};
import { controllers } from './controllers/index.js';
import { spec } from './generated/index.js';
import { Store } from './store.js';
const validate = { responses: process.argv[2] === 'responses' };
const api = createApi({ spec, controllers, validate, providers: [Store], security: { bearer: (token) => token === TOKEN } });`;
  const hosts = {
    node: `import { toNodeListener } from ${from('../dist/node.js')};\nlisten(toNodeListener(api));`,
    express: `import { toExpress } from ${from('../dist/express.js')};\nimport { newApp } from ${from('servers/express-app.mjs')};\nlisten(newApp().use(toExpress(api)));`,
  };
  for (const [host, text] of Object.entries(hosts)) {
    await build({
      stdin: { contents: `${api}\n${text}`, resolveDir: join(folder, 'src'), loader: 'ts' },
      outfile: join(folder, `${host}.mjs`),
      alias: { 'openapi-scaffold': here('../dist/index.js') },
      banner: { js: "const require = process.getBuiltinModule('module').createRequire(import.meta.url);" },
      ...{ bundle: true, platform: 'node', target: 'node20', format: 'esm', tsconfigRaw },
    });
  }
}

const TSOA_MODEL = `export interface Item {
  /** @pattern ^[A-Z0-9-]+$ */ code: string;
  /** @isInt
   * @minimum 1 */ quantity: number;
  price?: number;
}
export interface Invoice {
  /** @isInt */ id?: number;
  /** @pattern ^[^@]+@[^@]+$ */ email: string;
  state?: 'draft' | 'open' | 'paid';
  /** @maxLength 500 */ memo?: string;
  /** @minItems 1 */ items: Item[];
}`;

/** Writes the same operations as a tsoa controller, and generates and compiles its routes. */
export async function buildTsoa(folder, document) {
  mkdirSync(folder, { recursive: true });
  const methods = operationsOf(document).map(({ method, operationId, route, security }) =>
    method === 'get'
      ? `/** @isInt id\n * @minimum id 1\n * @isInt limit\n * @maximum limit 100 */
@Get('${route.replace(':id', '{id}')}') ${security ? "@Security('bearer')" : ''}
public async ${operationId}(@Path() id: number, @Query() limit = 20): Promise<Invoice> { return found(id); }`
      : `@Post('${route}') public async ${operationId}(@Body() body: Invoice): Promise<Invoice> { this.setStatus(201); return created(body); }`,
  );
  const files = {
    'package.json': '{}',
    'tsconfig.json': JSON.stringify(tsconfigRaw),
    'tsoa.json': JSON.stringify({
      entryFile: 'controller.ts',
      noImplicitAdditionalProperties: 'ignore',
      spec: { outputDirectory: '.', specVersion: 3 },
      routes: { routesDir: '.', authenticationModule: './authentication.ts' },
    }),
    'controller.ts': `import { Body, Controller, Get, Path, Post, Query, Route, Security } from '@tsoa/runtime';
import { created, found } from ${from('servers/listen.mjs')};
${TSOA_MODEL}\n@Route('') export class InvoicesController extends Controller {\n${methods.join('\n')}\n}`,
    'authentication.ts': `import { TOKEN } from ${from('invoice.mjs')};
export const expressAuthentication = async (req) => { if (req.headers.authorization !== 'Bearer ' + TOKEN) throw new Error('Not admitted'); return true; };`,
    'main.ts': `import { json, newApp, onError } from ${from('servers/express-app.mjs')};
import { listen } from ${from('servers/listen.mjs')};
import { RegisterRoutes } from './routes';
const app = newApp().use(json());\nRegisterRoutes(app);\nlisten(app.use(onError));`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  node(folder, here('node_modules/tsoa/dist/cli.js'), 'routes');
  await build({
    entryPoints: [join(folder, 'main.ts')],
    outfile: join(folder, 'main.mjs'),
    bundle: true,
    packages: 'external',
    platform: 'node',
    target: 'node20',
    format: 'esm',
    tsconfigRaw,
  });
}
