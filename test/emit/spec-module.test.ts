import fc from 'fast-check';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { readSpecModule, writeSpecModule } from '../../src/emit/spec-module.js';
import { specOf } from './compile.js';

function run(text: string): unknown {
  const exports: any = {};
  new Function(
    'exports',
    ts.transpile(text, { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 }),
  )(exports);
  return exports.spec;
}

it('gives the same spec when it is run and when it is read, whatever its text', () => {
  const unit = fc.constantFrom(
    '`',
    '$',
    '{',
    '\\',
    '"',
    '\n',
    '\r',
    '\u2028',
    '\u202e',
    '\ud800',
    '😀',
    'u',
    '__proto__',
    'JSON.parse(`',
  );
  const property = fc.property(fc.string({ unit }), (text) => {
    const spec = specOf({
      paths: { [text]: { summary: text } },
      components: { schemas: { [text]: { const: text } } },
    });
    const module = writeSpecModule(spec);
    for (const read of [
      run(module),
      readSpecModule(module),
      readSpecModule(module.replaceAll('\n', '\r\n')),
    ]) {
      expect(JSON.stringify(read)).toBe(JSON.stringify(spec));
    }
  });
  fc.assert(property, { seed: 1 });
});

it('has a line for each path and each component', () => {
  const spec = specOf({
    paths: { '/a': { get: {} }, '/b': { get: {} } },
    components: { schemas: { A: { type: 'string' } } },
  });
  const lines = writeSpecModule(spec)
    .split('\n')
    .map((line) => line.trim());
  expect(lines).toEqual(
    expect.arrayContaining(['"/a": {"get":{}},', '"/b": {"get":{}}', '"A": {"type":"string"}']),
  );
});

it.each(['', 'export const spec = JSON.parse(`{"format":', 'JSON.parse(`[]`)'])(
  'reads no spec from %j',
  (text) => {
    expect(readSpecModule(text)).toBeUndefined();
  },
);
