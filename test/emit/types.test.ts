import { beforeAll, describe, expect, it } from 'vitest';
import { emitProject } from '../../src/emit/project.js';
import { loadSpec } from '../../src/entries/parse.js';
import { mapValues } from '../../src/spec/json.js';
import { documentCases } from '../cases/cases.js';
import { claimsModule, compile, projectFiles, ref, specOf, type Claims } from './compile.js';
import { OPERATION_CASES } from './operation-cases.js';
import { SCHEMA_CASES } from './schema-cases.js';

const accepted = documentCases.filter((one) => !one.refused);
const typesOf = (schemas: object) =>
  emitProject(specOf({ components: { schemas } })).files.find((file) => file.path === 'types.ts')!.text;

describe('generated types take what the schema allows, and refuse the rest', () => {
  const folders = new Map<string, string>();
  let errorsUnder: (prefix: string) => string[];

  beforeAll(async () => {
    const files: Record<string, string> = {};
    const add = (name: string, spec: object, claims: Claims) => {
      const folder = `case-${folders.size}`;
      folders.set(name, `${folder}/`);
      Object.assign(files, projectFiles(folder, spec), { [`${folder}/claims.ts`]: claimsModule(claims) });
    };
    for (const [name, { schemas, choices, ...claims }] of Object.entries(SCHEMA_CASES)) {
      add(name, specOf({ components: { schemas } }, choices), claims);
    }
    for (const [name, { fields, ...claims }] of Object.entries(OPERATION_CASES))
      add(name, specOf(fields), claims);
    const asSource = (claims = {}) =>
      mapValues(claims, (values: any) => values.map((one: any) => JSON.stringify(one)));
    for (const { name, document, fits, misfits } of accepted) {
      add(`shared ${name}`, await loadSpec(document), { fits: asSource(fits), misfits: asSource(misfits) });
    }
    errorsUnder = compile(files);
  });

  it.each([...Object.keys(SCHEMA_CASES), ...Object.keys(OPERATION_CASES)])('%s', (name) => {
    expect(errorsUnder(folders.get(name)!)).toEqual([]);
  });

  it('every case of cases/documents.json', () => {
    expect(accepted.length).toBeGreaterThan(0);
    expect(accepted.flatMap(({ name }) => errorsUnder(folders.get(`shared ${name}`)!))).toEqual([]);
  });
});

describe('types.ts', () => {
  it('reads as if written by hand', () => {
    const properties = {
      name: { type: 'string', description: 'What it answers to.' },
      size: { enum: ['small', 'large'], default: 'small', deprecated: true },
      tags: { type: 'array', items: { type: ['string', 'null'] } },
    };
    expect(typesOf({ Pet: { type: 'object', description: 'A pet.', properties, required: ['name'] } }))
      .toContain(`
/** A pet. */
export interface Pet {
  /** What it answers to. */
  name: string;
  /**
   * @default "small"
   * @deprecated
   */
  size?: 'small' | 'large';
  tags?: (string | null)[];
}
`);
  });

  it('has a type for a direction only where it differs', () => {
    const text = typesOf({
      Pet: { properties: { id: { readOnly: true }, tag: ref('Tag') } },
      Tag: { type: 'string' },
    });
    expect(text.match(/(?<=export \w+ )\w+/g)).toEqual(['Pet', 'PetInput', 'Tag']);
  });

  it('has no any and no never', () => {
    for (const { schemas } of Object.values(SCHEMA_CASES))
      expect(typesOf(schemas)).not.toMatch(/\b(any|never)\b/);
  });

  it('does not double with each level of nested maps', () => {
    let schema: object = { type: 'string' };
    for (let level = 0; level < 30; level++)
      schema = { properties: { inner: schema }, additionalProperties: { type: 'string' } };
    expect(typesOf({ Deep: schema }).length).toBeLessThan(10_000);
  });

  it('follows a chain of thousands of references', () => {
    const link = (at: number) => ({
      properties: at < 4999 ? { next: ref(`S${at + 1}`) } : { id: { readOnly: true } },
    });
    const schemas = Object.fromEntries(Array.from({ length: 5000 }, (_, at) => [`S${at}`, link(at)]));
    expect(typesOf(schemas)).toContain('export interface S0Input {\n  next?: S1Input;');
  });
});
