import { exec } from 'node:child_process';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { arrayOf, integer, object, string } from '../../serve.js';
import { empty, giving, inPath, taking, testing } from './stand-in.js';

const all = (properties) => object(properties, { required: Object.keys(properties) });
const post = (properties, more = {}) => ({
  post: { ...taking(all(properties)), ...giving(object({ id: integer }), 201), ...more },
});
const item = (name, schema) => ({ parameters: inPath(name, schema), get: giving(object({})), delete: empty });
const list = { get: giving(arrayOf(object({}))) };
const action = (name, schema, properties) => ({
  parameters: inPath(name, schema),
  post: { ...taking(all(properties)), ...giving(object({})) },
});

/** One table whose rows go by `key`, and whose POST overwrites the row with the same `by`. */
function table(seeded, { key = 'id', by = key, other = (_request, _rows) => undefined } = {} as any) {
  const rows = structuredClone(seeded);
  let next = 100;
  const answer = (request) => {
    const { method, id, sent } = request;
    const row = rows.find((one) => String(one[key]) === id);
    if (id && !row) return [404];
    const own = other({ ...request, row }, rows);
    if (own) return own;
    if (method === 'GET') return [200, row ?? rows];
    if (method === 'DELETE') return (rows.splice(rows.indexOf(row), 1), [204]);
    const same = rows.find((one) => by in one && one[by] === sent[by]);
    if (!same) rows.push({ ...sent, id: ++next });
    return [201, same ? Object.assign(same, sent) : rows.at(-1)];
  };
  return Object.assign(answer, { rows });
}
const run = (paths, server, operation) =>
  testing(paths, server, { skipChecks: ['method', 'invalid-request'], operations: [operation] });

describe('a POST that overwrites', () => {
  const says = { summary: 'Add a row, or update the one that is there' };
  const kind = { enum: ['red', 'blue'] };
  it.each([
    [
      'a serial number',
      { ...string, pattern: '^MRN-[0-9]{6}$', example: 'MRN-000001' },
      {},
      ['MRN-000001'],
      'passed',
    ],
    ['an example', { ...string, example: 'northwind' }, says, ['northwind'], 'passed'],
    ['a member of an enum that is free', kind, says, ['red'], 'passed'],
    ['a member of an enum that is taken', kind, says, ['red', 'blue'], 'skipped'],
    ['an enum, under the name of a setter', kind, { operationId: 'setRow' }, ['red'], 'passed'],
    ['a number', { ...integer, minimum: 1, maximum: 2 }, says, [1, 2], 'skipped'],
  ])('leaves the rows alone that it finds by %s', async (_, mark, more, taken, outcome) => {
    const seeded = taken.map((mark, at) => ({ id: at + 1, mark, on: 'theirs' }));
    const server = table(seeded, { by: 'mark' });
    const paths = {
      '/rows': { ...post({ mark, on: { type: 'boolean' } }, more), ...list },
      '/rows/{id}': item('id', integer),
    };
    expect([(await run(paths, server, 'POST /rows')).outcomes, server.rows]).toEqual([[outcome], seeded]);
  });

  it.each([
    [{ ...string, example: 'ABC121' }],
    [{ ...string, example: 'flour' }],
    [{ ...string, pattern: '^([0-9A-F]{2}:){5}[0-9A-F]{2}$', example: '00:1A:2B:3C:4D:5E' }],
    [{ ...string, format: 'uri', example: 'https://example.com/hook' }],
  ])('never takes the row that has the example of %j for its own', async (mark) => {
    const seeded = [{ id: 1, mark: mark.example }];
    const server = table(seeded, { by: 'mark' });
    const paths = { '/rows': post({ mark }), '/rows/{id}': item('id', integer) };
    expect([(await run(paths, server, 'POST /rows')).outcomes, server.rows]).toEqual([['passed'], seeded]);
  });

  it('leaves the rows alone that it finds by two values', async () => {
    const taken = ['red red', 'red blue', 'blue red'].map((one) => one.split(' '));
    const sent = [];
    const other = (request) =>
      void (request.method === 'POST' && sent.push(`${request.sent.a} ${request.sent.b}`));
    const server = table(
      taken.map(([a, b], id) => ({ id, a, b })),
      { by: 'none', other },
    );
    const more = { description: 'Replaces the existing row of that kind.' };
    const paths = {
      '/rows': { ...post({ a: kind, b: kind }, more), ...list },
      '/rows/{id}': item('id', integer),
    };
    await testing(paths, server, { runs: 20, operations: ['POST /rows'], checks: ['status'] });
    expect(new Set(sent)).toEqual(new Set(['blue blue']));
  });

  it.each([
    [{ type: 'boolean' }, 'passed'],
    [{ const: true }, 'skipped'],
  ])('never makes its row the default, of %j', async (schema, outcome) => {
    const seeded = [{ id: 1, is_default: true }];
    const server = table(seeded, { by: 'is_default' });
    const paths = { '/rows': post({ is_default: schema }), '/rows/{id}': item('id', integer) };
    expect([(await run(paths, server, 'POST /rows')).outcomes, server.rows]).toEqual([[outcome], seeded]);
  });

  it('gets the example where it refuses any other text', async () => {
    const other = ({ method, sent }) => method === 'POST' && sent.zone !== 'Europe/Paris' && [422];
    const paths = {
      '/rows': post({
        zone: { ...string, example: 'Europe/Paris' },
        size: { ...integer, minimum: 1, maximum: 9 },
      }),
      '/rows/{id}': item('id', integer),
    };
    for (const operation of ['POST /rows', 'DELETE /rows/{id}']) {
      const { operations } = await run(paths, table([], { by: 'none', other }), operation);
      expect(operations[0].responses.seen.join()).toMatch(/20[14]/);
    }
  });

  it('is listed where a 200 may be for a new row or an old one', async () => {
    const responses = { 200: { description: '' }, 201: { description: '' } };
    const server = table([], { other: ({ method }) => method === 'POST' && [200, { id: 7 }] });
    const paths = { '/rows': post({ name: string }, { responses }), '/rows/{id}': item('id', integer) };
    expect((await run(paths, server, 'POST /rows')).leftovers).toMatchObject([{ createdBy: 'POST /rows' }]);
  });

  it('still has its period in order', async () => {
    const time = { ...string, format: 'date-time' };
    const other = ({ method, sent }) => method === 'POST' && sent.startsAt >= sent.endsAt && [400];
    const paths = {
      '/rows': { ...post({ startsAt: time, endsAt: time }, says), ...list },
      '/rows/{id}': item('id', integer),
    };
    const { operations } = await run(paths, table([], { by: 'none', other }), 'POST /rows');
    expect(operations[0].responses.seen).toEqual(['201']);
  });

  it('asks whether a key from an enum is free', async () => {
    const seeded = [{ kind: 'red', rate: 'theirs' }];
    const server = table(seeded, { key: 'kind' });
    const paths = { '/rates': post({ kind, rate: integer }), '/rates/{kind}': item('kind', kind) };
    expect([(await run(paths, server, 'POST /rates')).outcomes, server.rows]).toEqual([['passed'], seeded]);
  });
});

const code = { ...string, pattern: '^[A-Z]{3}$', example: 'AMS' };
const uuid = '00000000-0000-4000-8000-000000000001';
it.each([
  ['from', code, 'AMS'],
  ['origin', { ...string, example: 'AMS' }, 'AMS'],
  ['invoiceNumber', { ...string, example: 'A7' }, 'A7'],
  ['about', { ...integer, description: 'The id of a depot' }, 1],
  ['about', { ...string, format: 'uuid', example: uuid }, uuid],
])("never sends someone's key as %s, of %j", async (name, schema, theirs) => {
  const sent = [];
  const server = table([{ code: 'AMS' }], {
    key: 'code',
    other: (request) => request.noun === 'moves' && (sent.push(request.sent[name]), [201, { id: 1 }]),
  });
  const paths = {
    '/moves': post({ [name]: schema }),
    '/invoices': list,
    '/depots': post({ code }),
    '/depots/{code}': item('code', code),
  };
  const { outcomes } = await run(paths, server, 'POST /moves');
  expect(outcomes).toEqual([schema.type === 'integer' ? 'skipped' : 'passed']);
  expect(sent).not.toContain(theirs);
});

describe('an action on a resource of its own', () => {
  const rows = { '/rows': post({ name: string }), '/rows/{id}': item('id', integer) };
  const seeded = [1, 2, 3].map((id) => ({ id }));

  it('merges another of its own', async () => {
    const other = ({ below, sent }, all) => {
      const at = below ? all.findIndex(({ id }) => id === sent.duplicate) : undefined;
      return below && (at < 0 ? [422] : (all.splice(at, 1), [200, {}]));
    };
    const server = table(seeded, { other });
    const paths = { ...rows, '/rows/{id}/merge': action('id', integer, { duplicate: integer }) };
    const { outcomes } = await run(paths, server, 'POST /rows/{id}/merge');
    expect([outcomes, server.rows]).toEqual([['passed'], seeded]);
  });

  it('moves it to a free key, and deletes it there', async () => {
    const slug = { ...string, pattern: '^[a-z]+$', example: 'about' };
    const targets = [];
    const other = ({ below, sent, row }) =>
      below && (targets.push(sent.to), [200, Object.assign(row, { slug: sent.to })]);
    const server = table([{ slug: 'about' }], { key: 'slug', other });
    const paths = {
      '/pages': post({ slug }),
      '/pages/{slug}': item('slug', slug),
      '/pages/{slug}/move': action('slug', slug, { to: slug }),
    };
    const { outcomes } = await run(paths, server, 'POST /pages/{slug}/move');
    expect([outcomes, server.rows]).toEqual([['passed'], [{ slug: 'about' }]]);
    expect(targets).not.toContain('about');
  });

  it("takes no number that is someone's under that noun", async () => {
    const number = { ...integer, minimum: 1, maximum: 20 };
    const paths = {
      ...rows,
      '/lockers/{number}': { parameters: inPath('number', number), get: giving(object({})) },
      '/rows/{id}/locker': action('id', integer, { number }),
    };
    const { outcomes } = await run(paths, table([]), 'POST /rows/{id}/locker');
    expect(outcomes).toEqual(['skipped']);
  });

  it('lists another of its kind that it answers with, and does not delete that', async () => {
    const server = table(seeded, { other: ({ below, row }) => below && [200, { ...row, id: 2 }] });
    const paths = { ...rows, '/rows/{id}/revise': action('id', integer, {}) };
    const { leftovers } = await run(paths, server, 'POST /rows/{id}/revise');
    expect([leftovers, server.rows]).toMatchObject([[{ createdBy: 'POST /rows/{id}/revise' }], seeded]);
  });

  it('lists the parts that it is split into, which outlive it', async () => {
    const server = table([], { other: ({ below }) => below && [201, [{ id: 8 }, { id: 9 }]] });
    const paths = { ...rows, '/rows/{id}/split': action('id', integer, {}) };
    const { leftovers } = await run(paths, server, 'POST /rows/{id}/split');
    expect(leftovers).toMatchObject([{ createdBy: 'POST /rows/{id}/split' }]);
  });

  const cloning = { ...rows, '/rows/{id}/clone': action('id', integer, {}) };

  it('deletes a copy', async () => {
    let next = 500;
    const other = ({ below, row }, all) => below && (all.push({ ...row, id: ++next }), [200, all.at(-1)]);
    const server = table(seeded, { other });
    const { leftovers } = await run(cloning, server, 'POST /rows/{id}/clone');
    expect([next > 500, leftovers, server.rows]).toEqual([true, [], seeded]);
  });

  it("lists a copy, and deletes nothing, where the id is a job's", async () => {
    const server = table(seeded, { other: ({ below }) => below && [200, { id: 2, state: 'queued' }] });
    const { leftovers } = await run(cloning, server, 'POST /rows/{id}/clone');
    expect([leftovers.length, server.rows]).toEqual([1, seeded]);
  });
});

it('fills a nested path parameter with a resource that goes by the same name', async () => {
  const server = table([], {
    other: ({ below }, rows) => below && [rows.length === 2 ? 204 : 404],
  });
  const paths = {
    '/teams': post({}),
    '/teams/{teamId}': item('teamId', integer),
    '/users': post({}),
    '/users/{userId}': item('userId', integer),
    '/teams/{teamId}/members/{userId}': {
      parameters: [...inPath('teamId', integer), ...inPath('userId', integer)],
      put: empty,
    },
  };
  const { outcomes } = await run(paths, server, 'PUT /teams/{teamId}/members/{userId}');
  expect([outcomes, server.rows]).toEqual([['passed'], []]);
});

describe('a password that a read gives back', () => {
  const paths = {
    '/users': post({ password: { ...string, writeOnly: true } }),
    '/users/{id}': item('id', integer),
  };

  it('is a failure', async () => {
    const { failures } = await run(paths, table([]), 'GET /users/{id}');
    expect(failures).toMatchObject([{ check: 'write-only', got: expect.stringContaining('body/password') }]);
  });

  it('has a repeat line that stops where its set-up is refused', async () => {
    let refuses = false;
    const server = table([], { other: () => refuses && [409, { message: 'Taken' }] });
    const { failures } = await run(paths, server, 'GET /users/{id}');
    refuses = true;
    await expect(promisify(exec)(failures[0].curl)).rejects.toThrow(/id1: HTTP.* 409[^]*Taken/);
  });
});
