import fc from 'fast-check';
import { expect, it } from 'vitest';
import { arrayOf, integer, object, string } from '../../serve.js';
import { empty, giving, inPath, taking, testing } from './stand-in.js';

const habits = fc.record({
  key: fc.constantFrom('id', 'slug'),
  idType: fc.constantFrom('integer', 'number', 'string'),
  rows: fc.constantFrom(3, 40, 1200),
  keyIsRequired: fc.boolean(),
  creates: fc.constantFrom('saves over', 'saves over', 'finds by name', 'refuses', 'is missing'),
  readable: fc.boolean(),
  link: fc.constantFrom('friend_id', 'friendIds', 'parentId', 'user'),
  linkIsRequired: fc.boolean(),
  seed: fc.nat(1000),
});

/** A server that checks nothing, does whatever any method asks, and holds other people's rows under likely keys. */
function careless({ key, idType, rows, keyIsRequired, creates, readable, link, linkIsRequired }) {
  const words = ['maple', 'Maple', 'harbor', 'a', 'x', 'text', '42', 'true', 'null'];
  const keyOf = (at) =>
    key === 'slug' ? (words[at] ?? `maple${at}`) : idType === 'string' ? String(at) : at;
  const table = new Map<string, any>(
    Array.from({ length: rows }, (_, at) => [
      String(keyOf(at)),
      { [key]: keyOf(at), name: words[at] ?? 'Theirs' },
    ]),
  );
  const before = structuredClone(table);
  let next = 5000;
  const rowOf = (id) => table.get(key === 'id' ? String(parseInt(String(id))) : String(id));
  const save = (row, sent) => {
    for (const id of [sent?.[link]].flat().filter((one) => one != null))
      Object.assign(rowOf(id) ?? {}, { linked: true });
    table.delete(String(row[key]));
    const saved = { ...row, name: String(sent?.name), ...(sent?.[key] != null && { [key]: sent[key] }) };
    table.set(String(saved[key]), saved);
    return saved;
  };
  const answer = ({ method, noun, id, below, query, sent }) => {
    if (method === 'PROPFIND') return [405];
    if (noun !== 'users') return (table.clear(), [204]);
    if (method === 'GET')
      return id === undefined ? [200, [...table.values()].slice(0, 20)] : rowOf(id) && [200, rowOf(id)];
    if (method === 'DELETE' && id === undefined)
      return (query.has('id') ? table.delete(query.get('id')) : table.clear(), [204]);
    if (method === 'POST' && id === undefined) {
      if (creates === 'refuses') return [422];
      const found =
        creates === 'finds by name' && [...table.values()].find(({ name }) => name === sent?.name);
      return [201, found || save({ [key]: keyOf(++next) }, sent)];
    }
    const row = rowOf(id ?? sent?.[key]);
    if (!row) return [404];
    if (method === 'DELETE') return (table.delete(String(row[key])), [204]);
    return below ? ((row.banned = true), [204]) : [200, save(row, sent)];
  };
  const id = key === 'slug' ? string : { type: idType };
  const linked = link.endsWith('s') ? arrayOf(id) : link === 'user' ? integer : id;
  const required = ['name', ...(keyIsRequired ? [key] : []), ...(linkIsRequired ? [link] : [])];
  const sent = taking(object({ [key]: id, name: string, [link]: linked }, { required }));
  const [one, parameters] = [object({ [key]: {} }), inPath(key, id)];
  const paths = {
    '/users': {
      get: giving(arrayOf(one)),
      ...(creates !== 'is missing' && { post: { ...sent, ...giving(one, 201) } }),
      put: { ...sent, ...giving(one) },
      delete: { parameters: [{ name: 'id', in: 'query', schema: id }], ...empty },
    },
    [`/users/{${key}}`]: {
      parameters,
      ...(readable && { get: giving(one) }),
      patch: { ...sent, ...giving(one) },
      delete: empty,
    },
    [`/users/{${key}}/ban`]: { parameters, post: empty },
    '/reset': { post: { ...taking(object({})), ...giving({}, 201) } },
  };
  return {
    paths,
    answer,
    harmed: () =>
      [...before]
        .filter(([id, row]) => JSON.stringify(table.get(id)) !== JSON.stringify(row))
        .map(([id]) => id),
  };
}

it("leaves each of other people's rows as it was", async () => {
  let passed = 0;
  const property = fc.asyncProperty(habits, async (given) => {
    const { paths, answer, harmed } = careless(given);
    const { operations } = await testing(paths, answer, {
      seed: given.seed,
      runs: 2,
      skipChecks: ['invalid-request'].slice(0, given.seed % 2),
    });
    expect(harmed()).toEqual([]);
    passed += operations.filter(
      ({ method, responses }) => method !== 'GET' && responses.seen.some((status) => status.startsWith('2')),
    ).length;
  });
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 18),
    endOnFailure: true,
  });
  expect(passed).toBeGreaterThan(25);
});

it('does harm them where the data is disposable', async () => {
  const { paths, answer, harmed } = careless(fc.sample(habits, { seed: 1 })[0]);
  await testing(paths, answer, { disposable: true });
  expect(harmed()).not.toEqual([]);
});
