import { mkdirSync, symlinkSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { readSpecModule } from '../../src/emit/spec-module.js';
import { loweredSchemasOf } from '../../src/emit/validators/lowered-schemas.js';
import { loadSpec } from '../../src/entries/parse.js';
import { createApi } from '../../src/entries/index.js';
import { createCompiler } from '../../src/validate/compiler.js';
import { operationsOf } from '../../src/spec/operation.js';
import { Project } from '../cli/project.js';
import { hasShared, sharedPath } from '../shared-folder.js';
import { corpusDocuments, REFUSED } from './documents.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const options = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  experimentalDecorators: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2023,
  lib: ['lib.es2023.d.ts'],
  types: ['node'],
  typeRoots: [`${root}node_modules/@types`],
};
const host = ts.createCompilerHost(options);
const libraries = new Map();
const { getSourceFile } = host;
host.getSourceFile = (path, ...rest) => {
  if (!path.includes('node_modules')) return getSourceFile(path, ...rest);
  if (!libraries.has(path)) libraries.set(path, getSourceFile(path, ...rest));
  return libraries.get(path);
};

function typeErrorsOf(project: Project) {
  mkdirSync(project.path('node_modules'), { recursive: true });
  symlinkSync(root, project.path('node_modules/openapi-scaffold'));
  const entries = ['src/generated/index.ts', 'src/generated/client.ts', 'src/controllers/index.ts']
    .filter(project.has)
    .map(project.path);
  return ts.formatDiagnostics(
    ts.getPreEmitDiagnostics(ts.createProgram(entries, options, host)).slice(0, 5),
    host,
  );
}

/** The operations that a request for their own path does not reach, or reaches with a 500. */
async function unreachedIn(spec) {
  let reached;
  const security = Object.fromEntries(
    Object.keys(spec.document.components?.securitySchemes ?? {}).map((name) => [name, () => true]),
  );
  const api = createApi({ spec, security, formatError: (_, { operation }) => void (reached = operation) });
  const unreached: string[] = [];
  for (const { method, path } of operationsOf(spec.document)) {
    const url =
      api.basePath + encodeURI(path.replace(/\{[^}]*\}/g, '17')).replace(/[#?]/g, encodeURIComponent);
    const { status } = await api.handle({ method, url, headers: {}, signal: new AbortController().signal });
    if (status === 500 || reached?.method !== method || reached.path !== path)
      unreached.push(`${method} ${path}`);
  }
  return unreached;
}

describe.skipIf(!hasShared)('public documents', () => {
  it.each(hasShared ? corpusDocuments() : ['the corpus'])(
    '%s syncs, type-checks, compiles and routes',
    async (name) => {
      const project = new Project();
      const synced = project.sync({ spec: sharedPath(`corpus/${name}`), allowOutside: true });
      const [, reason] = REFUSED.find(([pattern]) => pattern.test(name)) ?? [];
      if (reason) return expect(synced).rejects.toThrow(reason);
      const failure = await synced.then(() => undefined, String);
      if (failure) {
        // What describes no API is told so.
        expect(failure).toContain('has no operations');
        return expect(operationsOf((await loadSpec(sharedPath(`corpus/${name}`))).document)).toEqual([]);
      }
      expect(typeErrorsOf(project)).toBe('');

      const spec = readSpecModule(project.read('src/generated/spec.ts'));
      const compile = createCompiler();
      for (const schema of loweredSchemasOf(spec.document).values()) compile(schema);
      expect(await unreachedIn(spec)).toEqual([]);
    },
    600_000,
  );
});
