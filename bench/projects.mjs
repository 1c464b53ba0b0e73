// The two servers that are generated from source: a project of ours, and one of tsoa's.
import { execFileSync } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { INVOICE, PAGE } from './invoice.mjs';
import { operationsOf } from './servers/listen.mjs';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const from = (path) => JSON.stringify(here(path));
const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } };
const node = (cwd, ...args) =>
  execFileSync(process.execPath, args, { cwd, stdio: 'pipe', maxBuffer: Infinity });

const BODIES = {
  get: [200, 'found(request.path.id)'],
  create: [201, 'created(request.body)'],
  list: [200, 'PAGE'],
};

/** Makes a project with `scaffold init`, which installs it, and fills in its stubs. */
export function initProject(folder, documentFile, target) {
  node(
    here('.'),
    here('../dist/cli.js'),
    'init',
    folder,
    '--spec',
    documentFile,
    '--target',
    target,
    '--yes',
  );
  writeFileSync(
    join(folder, 'src/invoices.ts'),
    `import type { Invoice } from './generated/index.js';
const INVOICE: Invoice = ${JSON.stringify(INVOICE)};
export const PAGE = Array.from({ length: ${PAGE.length} }, (_, id) => ({ id, ...structuredClone(INVOICE) }));
export const found = (id: number) => ({ id, ...INVOICE });
export const created = (body: Invoice) => ({ id: 1, ...body });`,
  );
  for (const name of readdirSync(join(folder, 'src/controllers')).filter((one) => one !== 'index.ts')) {
    const path = join(folder, 'src/controllers', name);
    const filled = readFileSync(path, 'utf8').replace(
      /(async (get|create|list)\w+)\(\s*_request([^{]*)\{[^}]*\}/g,
      (_, method, action, types) =>
        `${method}(request${types}{ return { status: ${BODIES[action][0]}, body: ${BODIES[action][1]} }; }`,
    );
    writeFileSync(path, `import { created, found, PAGE } from '../invoices.js';\n${filled}`);
  }
}

/** Runs `npm run build` with some edits to `src/api.ts`, each a pattern and what replaces it. Gives the server's file. */
export function buildProject(folder, edits) {
  const path = join(folder, 'src/api.ts');
  const original = readFileSync(path, 'utf8');
  const edit = (text, [before, after]) => {
    if (!before.test(text)) throw new Error(`${path} no longer has ${before}`);
    return text.replace(before, after);
  };
  writeFileSync(path, edits.reduce(edit, original));
  execFileSync('npm', ['run', 'build'], { cwd: folder, stdio: 'pipe' });
  writeFileSync(path, original);
  const kept = mkdtempSync(join(folder, 'dist-'));
  renameSync(join(folder, 'dist'), kept);
  return join(kept, 'server.mjs');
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

/** Writes the same operations as a tsoa controller, and generates and compiles its routes. Gives the server's file. */
export async function buildTsoa(folder, document) {
  mkdirSync(folder, { recursive: true });
  const methods = operationsOf(document).map(
    ({ action, operationId, route }) =>
      ({
        get: `/** @isInt id\n * @minimum id 1\n * @isInt limit\n * @maximum limit 100 */
@Get('${route.replace(':id', '{id}')}')
public async ${operationId}(@Path() id: number, @Query() limit = 20): Promise<Invoice> { return found(id); }`,
        create: `@Post('${route}') public async ${operationId}(@Body() body: Invoice): Promise<Invoice> { this.setStatus(201); return created(body); }`,
        list: `@Get('${route}') public async ${operationId}(): Promise<Invoice[]> { return PAGE; }`,
      })[action],
  );
  const files = {
    'package.json': '{}',
    'tsconfig.json': JSON.stringify(tsconfigRaw),
    'tsoa.json': JSON.stringify({
      entryFile: 'controller.ts',
      noImplicitAdditionalProperties: 'ignore',
      spec: { outputDirectory: '.', specVersion: 3 },
      routes: { routesDir: '.' },
    }),
    'controller.ts': `import { Body, Controller, Get, Path, Post, Query, Route } from '@tsoa/runtime';
import { PAGE } from ${from('invoice.mjs')};
import { created, found } from ${from('servers/listen.mjs')};
${TSOA_MODEL}\n@Route('') export class InvoicesController extends Controller {\n${methods.join('\n')}\n}`,
    'main.ts': `import { newApp, onError } from ${from('servers/express-app.mjs')};
import { listen } from ${from('servers/listen.mjs')};
import { RegisterRoutes } from './routes';
const app = newApp();\nRegisterRoutes(app);\nlisten(app.use(onError));`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  symlinkSync(here('node_modules'), join(folder, 'node_modules'));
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
  return join(folder, 'main.mjs');
}
