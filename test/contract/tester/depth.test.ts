import { exec } from 'node:child_process';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { Tester } from '../../../src/contract/tester/tester.js';
import { inProcess } from '../../../src/contract/tester/transport.js';
import { createApi } from '../../../src/entries/index.js';
import { loadSpec } from '../../../src/entries/parse.js';
import { operationsOf } from '../../../src/spec/index.js';
import { documentWith, integer, object, string } from '../../serve.js';
import { empty, giving, inPath, taking, testing } from './stand-in.js';

const row = object({ id: integer });
const parameters = inPath('id', integer);
const adding = (schema = object({})) => ({ post: { ...taking(schema), ...giving(row, 201) } });

/** Creates and deletes rows under any noun, and leaves the rest to `other`. */
function tables(other) {
  const rows = new Map<string, any>();
  let next = 0;
  const answer = (request) => {
    const { method, noun, id, sent } = request;
    const own = other({ ...request, rows, row: rows.get(`${noun} ${id}`) });
    if (own) return own;
    if (method === 'POST') return (rows.set(`${noun} ${++next}`, { ...sent }), [201, { id: next }]);
    if (rows.has(`${noun} ${id}`))
      return method === 'DELETE' ? (rows.delete(`${noun} ${id}`), [204]) : [200, {}];
  };
  return Object.assign(answer, { rows });
}

describe('the gate', () => {
  it('skips with a reason, and a run that is all skipped fails', async () => {
    const { operations, failure } = await testing(
      { '/notes': { delete: empty }, '/notes/{id}': { parameters, put: empty } },
      () => [500],
    );
    expect(operations).toMatchObject([
      { outcome: 'skipped', requests: 0, reason: expect.stringContaining('whole collection') },
      { outcome: 'skipped', requests: 0, reason: expect.stringContaining('path/id would name') },
    ]);
    expect(failure).toBe('no operation was verified');
  });

  it('tells of a crash in cleaning up', async () => {
    const { operations, leftovers } = await testing(
      { '/notes': adding(), '/notes/{id}': { parameters, delete: empty } },
      tables(({ method, row }) => method === 'DELETE' && row && [500]),
    );
    expect(operations[0]).toMatchObject({
      failures: expect.not.arrayContaining([expect.objectContaining({ check: 'server-error' })]),
      warnings: [{ check: 'server-error', got: '500', curl: expect.stringContaining('-X DELETE') }],
    });
    expect(leftovers).toHaveLength(1);
  });

  it('calls no excluded operation, even to try methods on a disposable server', async () => {
    const methods = new Set();
    const excluded = operationsOf(documentWith({}, { path: '/a' }) as any);
    await testing({ '/a': { get: empty } }, ({ method }) => (methods.add(method), [204]), {
      excluded,
      disposable: true,
      skipChecks: [],
    });
    expect([...methods]).toEqual(['GET', 'PUT', 'PATCH']);
  });

  it('keeps examples and shrunk values on reserved hosts', async () => {
    const texts = new Set<string>();
    const schema = object(
      {
        url: { ...string, format: 'uri', example: 'https://hooks.shop.com/a' },
        email: { ...string, format: 'email' },
        host: { ...string, example: '10.0.0.1' },
      },
      { required: ['url', 'email'] },
    );
    await testing(
      { '/hooks': adding(schema) },
      ({ sent }) => (texts.add(JSON.stringify(sent)), [201, { id: 'wrong' }]),
    );
    const hosts = [...texts].join().match(/(?<=\/\/|@)[\w.-]+\.\w+|\d+(\.\d+){3}/g);
    expect([...new Set(hosts.map((host) => host.replace(/.*\.(?=example)/, '')))].sort()).toEqual([
      '192.0.2.1',
      'example.com',
    ]);
  });

  it('lists what it could not remove', async () => {
    const server = tables(({ method }) => method === 'DELETE' && [409]);
    const { leftovers, text } = await testing(
      { '/a': adding(), '/a/{id}': { parameters, delete: empty } },
      server,
    );
    expect(leftovers).toMatchObject([{ createdBy: 'POST /a', count: server.rows.size }]);
    expect(text).toMatch(
      /^left behind: \d+ from POST \/a, since DELETE .* did not remove them \(409\): 1, /m,
    );
  });
});

describe('what is created', () => {
  it('is removed though one holds on to a newer one, or has gone with another', async () => {
    const server = tables(({ method, id, rows }) => {
      if (method !== 'DELETE') return undefined;
      if (id === '3' && rows.has('a 1')) return [409];
      if (id === '3') rows.delete('a 2');
      return id === '2' && rows.has('a 2') && [409];
    });
    const { leftovers } = await testing(
      { '/a': adding(object({ n: integer })), '/a/{id}': { parameters, delete: empty } },
      server,
      { operations: ['POST /a'] },
    );
    expect([leftovers, server.rows.size]).toEqual([[], 0]);
  });

  it('is removed where a new key makes a copy', async () => {
    const tags = new Set();
    const tag = taking(object({ slug: string }, { required: ['slug'] }));
    const paths = {
      '/tags': { post: { ...tag, ...giving({}, 201) } },
      '/tags/{slug}': {
        parameters: inPath('slug', string),
        get: empty,
        put: { ...tag, ...giving({}) },
        delete: empty,
      },
    };
    await testing(paths, ({ method, id, sent }) => {
      if (method !== 'POST' && !tags.has(id)) return [404];
      if (!sent) return (method === 'DELETE' && tags.delete(id), [204]);
      return /^[a-z]+$/.test(sent.slug ?? '') && typeof sent.slug === 'string'
        ? (tags.add(sent.slug), [method === 'POST' ? 201 : 200, sent])
        : [400];
    });
    expect([...tags]).toEqual([]);
  });

  it.each([
    ['names no stranger as its maker, and repeats no text', false, [false, false, true, 0]],
    ['has its unique field learnt, on disposable data', true, [true, true, true, 1]],
  ])('%s', async (_, disposable, expected) => {
    const sent: any[] = [];
    const schema = object(
      { written_by: integer, translator: integer, chapter: integer, plate: string },
      { required: ['plate'] },
    );
    let duplicates = 0;
    await testing(
      { '/cars': adding(schema) },
      (request) => {
        const isDuplicate = request.sent.plate === 'maple' && sent.some(({ plate }) => plate === 'maple');
        sent.push(request.sent);
        return isDuplicate ? (duplicates++, [400, { plate: 'Exists already' }]) : [201, {}];
      },
      { disposable },
    );
    const hasNumber = (name) => sent.some((one) => typeof one[name] === 'number');
    expect([...['written_by', 'translator', 'chapter'].map(hasNumber), duplicates]).toEqual(expected);
  });
});

describe('a request', () => {
  it('has Accept, a new Idempotency-Key, new unique values, a real author, and a period ahead', async () => {
    const seen = new Set();
    const isNew = (value) => !seen.has(value) && seen.add(value);
    const instant = { ...string, format: 'date-time' };
    const fields = {
      email: { ...string, format: 'email' },
      author: integer,
      startsAt: instant,
      endsAt: instant,
    };
    const post = {
      ...adding(object(fields, { required: Object.keys(fields) })).post,
      parameters: [{ name: 'Idempotency-Key', in: 'header', schema: string }],
    };
    const server = tables(({ noun, sent, headers, rows }) => {
      if (noun !== 'talks') return undefined;
      const isAhead = Date.now() < Date.parse(sent.startsAt) && sent.startsAt < sent.endsAt;
      const isGood =
        headers.accept === 'application/json' &&
        isNew(headers['idempotency-key']) &&
        isNew(sent.email) &&
        rows.has(`authors ${sent.author}`) &&
        isAhead;
      return isGood ? [201, {}] : [500];
    });
    const paths = {
      '/talks': { post },
      '/authors': adding(),
      '/authors/{id}': { parameters, delete: empty },
    };
    const { outcomes, failures } = await testing(paths, server, {
      operations: ['POST /talks'],
      skipChecks: ['method', 'invalid-request'],
    });
    expect([outcomes, failures, server.rows.size]).toEqual([['passed'], [], 0]);
  });

  it('carries the ETag, and its set-up sees what was created', async () => {
    let version = 0;
    const told: any[] = [];
    const server = tables(
      ({ method, row, headers }) =>
        row &&
        (method === 'GET'
          ? [200, {}, { etag: `"${version}"` }]
          : method === 'PUT' && (headers['if-match'] === `"${version}"` ? (version++, [204]) : [412])),
    );
    const put = {
      parameters: [{ name: 'If-Match', in: 'header', required: true, schema: string }],
      ...empty,
    };
    const setUp = { 'PUT /a/{id}': (made) => void told.push(made) };
    const { outcomes } = await testing(
      { '/a': adding(), '/a/{id}': { parameters, get: giving({}), put } },
      server,
      { setUp, operations: ['PUT /a/{id}'] },
    );
    expect([outcomes, version > 1]).toEqual([['passed'], true]);
    expect(told[0]).toMatchObject({ path: { id: 1 }, created: [{ operationId: 'POST /a', id: 1 }] });
  });

  it('follows a rename, to its last check and its deletion', async () => {
    const tags = new Set();
    const tag = object(
      { slug: { ...string, pattern: '^[a-z]+$' }, note: string },
      { required: ['slug', 'note'] },
    );
    const paths = {
      '/tags': { post: { ...taking(tag), ...giving({}, 201) } },
      '/tags/{slug}': {
        parameters: inPath('slug', string),
        put: { ...taking(tag), ...giving({}) },
        delete: empty,
      },
    };
    const { failures } = await testing(
      paths,
      ({ method, id, sent }) => {
        if (method !== 'POST' && !tags.has(id)) return [404];
        if (method !== 'DELETE' && (!/^[a-z]+$/.test(sent.slug ?? '') || sent.note === undefined))
          return [400];
        tags.delete(id);
        return method === 'DELETE'
          ? [204]
          : (tags.add(sent.slug), [method === 'POST' ? 201 : 200, { slug: sent.slug }]);
      },
      { operations: ['PUT /tags/{slug}'] },
    );
    expect([failures.map(({ expected }) => expected), [...tags]]).toEqual([
      [expect.stringContaining('body/note')],
      [],
    ]);
  });

  it.each([
    [
      'a pattern without its anchor',
      ({ zip }) => [/^\d{3}/.test(zip) && typeof zip === 'string' ? 201 : 400, {}],
      'invalid-request',
    ],
    [
      'a crash on an undeclared property',
      (sent) => [
        Object.keys(sent).some((key) => key !== 'zip') && sent.zip
          ? 500
          : typeof sent.zip === 'string' && /^\d{3}$/.test(sent.zip)
            ? 201
            : 400,
        {},
      ],
      'server-error',
    ],
  ])('finds %s', async (_, answer, check) => {
    const paths = {
      '/towns': adding(object({ zip: { ...string, pattern: '^\\d{3}$' } }, { required: ['zip'] })),
    };
    expect((await testing(paths, ({ sent }) => answer(sent))).failures).toMatchObject([{ check }]);
  });
});

describe('a run', () => {
  it.each(['No', 'That is taken'])(
    'does not take a short name that another operation has used for a wrong bound: %s',
    async (text) => {
      const taken = new Set();
      const { post } = adding(object({ username: { ...string, minLength: 1 } }, { required: ['username'] }));
      const answer = ({ sent }) =>
        taken.has(sent.username) ? [422, text] : (taken.add(sent.username), [201, {}]);
      const { failures } = await testing({ '/users': { post }, '/admins': { post } }, answer, {
        checks: ['valid-request'],
      });
      expect(failures).toEqual([]);
    },
  );

  const document = {
    security: [{ key: [] }],
    components: { securitySchemes: { key: { type: 'http', scheme: 'bearer' } } },
  };
  const options = { document, credentials: { key: 'a-good-one' } };

  it.each([
    ['logout', ['passed', 'passed', 'passed']],
    ['forget', ['passed', 'passed', 'failed']],
  ])(
    'leaves a logout for last, and fails once a credential has stopped working: %s',
    async (noun, outcomes) => {
      let token = 'Bearer a-good-one';
      const answer = (request) =>
        request.headers.authorization !== token ? [401] : (request.noun === noun && (token = ''), [204]);
      const paths = { '/a': { get: empty }, [`/${noun}`]: { post: empty }, '/b': { get: empty } };
      expect((await testing(paths, answer, { ...options, disposable: true })).outcomes).toEqual(outcomes);
    },
  );

  it.each([false, true])("says the parent's own reason, and with strict %s fails on that", async (strict) => {
    const paths = { '/ok': { get: empty }, '/a': adding(), '/a/{id}': { parameters, delete: empty } };
    const { operations, failure } = await testing(
      paths,
      ({ noun }) => (noun === 'ok' ? [204] : [422, 'Needs a dot']),
      { strict },
    );
    expect(operations.slice(1)).toMatchObject(
      Array(2).fill({ outcome: 'unverified', reason: expect.stringContaining('Needs a dot') }),
    );
    expect(failure).toEqual(strict ? expect.stringContaining('2 of 3') : undefined);
  });
});

describe('the report', () => {
  it('has one entry for a lax operation, after a crash', async () => {
    const paths = {
      '/zones': adding(object(Object.fromEntries([...'abcd'].map((name) => [name, string])))),
      '/b': { get: empty },
    };
    const { text } = await testing(paths, ({ noun, sent }) =>
      noun === 'b' ? [500] : sent?.constructor === Object ? [201, {}] : [400],
    );
    expect(text.match(/^FAILED.*/gm)).toEqual(['FAILED GET /b', 'FAILED POST /zones']);
    expect(text).toContain('the same for body/b, body/c, body/d');
  });

  it.skipIf(process.platform === 'win32')('has a line that repeats a failure, with its set-up', async () => {
    const server = tables(({ noun, method, row, rows, sent }) =>
      noun === 'books' && method === 'POST' && !rows.has(`authors ${sent.author_id}`)
        ? [400]
        : method === 'GET' && row && [500],
    );
    const paths = {
      '/authors': adding(),
      '/authors/{id}': { parameters, delete: empty },
      '/books': adding(object({ author_id: integer }, { required: ['author_id'] })),
      '/books/{id}': { parameters, get: empty, delete: empty },
    };
    const [{ curl }] = (await testing(paths, server, { operations: ['GET /books/{id}'] })).failures;
    expect(server.rows.size).toBe(0);
    expect((await promisify(exec)(curl)).stdout).toContain('HTTP/1.1 500');
    expect(server.rows.size).toBe(0);
  });

  it('gives a repeat line that removes what the failing request made, and so runs twice', async () => {
    const server = tables(({ method, sent, rows }) => {
      const isTaken = [...rows.values()].some(({ name }) => name === sent?.name);
      return method === 'POST' && isTaken && [409];
    });
    const paths = { '/tags': adding(object({ name: string })), '/tags/{id}': { parameters, delete: empty } };
    const { failures } = await testing(paths, server, { operations: ['POST /tags'], skipChecks: [] });
    const { curl } = failures.find(({ expected }) => expected.includes('body/name'));
    const { stdout } = await promisify(exec)(`${curl}; ${curl}`);
    expect(stdout.match(/HTTP\/1.1 201/g)).toHaveLength(2);
    expect(server.rows.size).toBe(0);
  });

  it('gives a repeat line that removes what the failing request renamed, and never what had that name', async () => {
    const tags = new Set<string>();
    const tag = object({ slug: string }, { required: ['slug'] });
    const paths = {
      '/tags': { post: { ...taking(tag), ...giving({}, 201) } },
      '/tags/{slug}': {
        parameters: inPath('slug', string),
        get: giving({}),
        put: { ...taking(tag), ...giving({}) },
        delete: empty,
      },
    };
    const server = ({ method, id, sent }) => {
      if (method !== 'POST' && !tags.has(id)) return [404];
      if (method === 'GET') return [200, { slug: id }];
      if (method === 'DELETE') return (tags.delete(id), [204]);
      if (!['string', 'number'].includes(typeof sent?.slug) || sent.slug === '') return [422];
      const slug = String(sent.slug);
      if (slug !== id && tags.has(slug)) return [409];
      tags.delete(id);
      tags.add(slug);
      return [method === 'POST' ? 201 : 200, { slug }];
    };
    const { failures } = await testing(paths, server, { operations: ['PUT /tags/{slug}'], skipChecks: [] });
    const { curl } = failures.find(({ expected }) => expected.includes('body/slug is not of the type'));
    expect((await promisify(exec)(curl)).stdout).toContain('{"slug":"42"}');
    expect([...tags]).toEqual([]);
    tags.add('42');
    expect((await promisify(exec)(curl)).stdout).toContain('HTTP/1.1 409');
    expect([...tags]).toEqual(['42']);
  });

  it('shows the exception of a 500 in process', async () => {
    const api = createApi({
      spec: await loadSpec(documentWith({})),
      handlers: { x: () => Promise.reject(new RangeError('No room')) },
    });
    const { operations } = await new Tester(api.spec, inProcess(api)).run();
    expect(operations[0].failures).toMatchObject([
      { exception: expect.stringMatching(/RangeError: No room.*depth\.test/) },
    ]);
  });
});
