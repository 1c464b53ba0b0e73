import { describe, expect, it } from 'vitest';
import { Tester } from '../../../src/contract/tester/tester.js';
import { overHttp } from '../../../src/contract/tester/transport.js';
import { loadSpec } from '../../../src/entries/parse.js';
import { listen } from './listen.js';
import { shopDocument } from './shop-document.js';
import { shopCredentials, shopServer } from './shop-server.js';

const spec = await loadSpec(shopDocument);

async function testShop(fault, options) {
  const transport = overHttp(await listen(shopServer(fault)));
  const report = await new Tester(spec, transport, { credentials: shopCredentials, ...options }).run();
  expect(report.error).toBeUndefined();
  return report.operations;
}

describe('a plain Express server', () => {
  it.each([1, 2, 3, 4])('with no fault passes every operation with the seed %i', async (seed) => {
    const results = await testShop('', { seed });
    expect(results.flatMap(({ failures }) => failures)).toEqual([]);
    expect(results.map(({ outcome }) => outcome)).toEqual(Array(8).fill('passed'));
  });

  it.each([
    ['wrong type', 'getBook', 'body', 'body/price must be an integer'],
    ['missing field', 'getBook', 'body', 'body/title is required'],
    ['null for a string', 'addBook', 'body', 'body/blurb'],
    ['wrong format', 'getBook', 'body', 'body/added'],
    ['extra field', 'getBook', 'body', 'body/internal'],
    ['malformed JSON', 'listBooks', 'body', 'not valid JSON'],
    ['error of the wrong shape', 'listBooks', 'body', 'body/message is required'],
    ['bad item in a stream', 'streamStock', 'body', 'body/2/count'],
    ['wrong value in a nested resource', 'getNote', 'body', 'body/stars'],
    ['writeOnly sent back', 'addBook', 'write-only', 'body/cost'],
    ['password echoed', 'register', 'write-only', 'body/password'],
    ['wrong media type', 'listBooks', 'media-type', 'text/html'],
    ['undocumented status', 'addBook', 'status', '200'],
    ['missing header', 'listBooks', 'headers', 'X-Total is required'],
    ['header of the wrong type', 'listBooks', 'headers', 'X-Total must be an integer'],
    ['500 on an empty string', 'addBook', 'server-error', '"blurb":""'],
    ['500 on an unknown id', 'getBook', 'server-error', '500'],
    ['500 on a deleted parent', 'addNote', 'server-error', '500'],
    ['500 on a malformed id', 'getBook', 'server-error', '500'],
    ['500 without credentials', 'addBook', 'server-error', '500'],
    ['hang', 'listBooks', 'answer', 'nothing in 1000 ms'],
    ['dropped connection', 'listBooks', 'answer', 'socket hang up'],
    ['maxLength off by one', 'addBook', 'valid-request', 'body/title to be accepted at its maxLength of 30'],
    ['minimum off by one', 'addBook', 'valid-request', 'body/price to be accepted at its minimum of 0'],
    ['refused enum member', 'addBook', 'valid-request', 'body/genre to be accepted as "prose"'],
    ['optional field required', 'addBook', 'valid-request', 'body/genre to be accepted when it is left out'],
    ['undocumented rejection', 'register', 'valid-request', '400'],
    ['unchecked maximum', 'addBook', 'invalid-request', 'body/price'],
    ['unchecked type', 'addBook', 'invalid-request', 'body/price'],
    ['unchecked required', 'addBook', 'invalid-request', 'body/price'],
    ['unchecked minLength', 'addBook', 'invalid-request', 'body/title'],
    ['unchecked enum', 'addBook', 'invalid-request', 'body/genre'],
    ['unchecked pattern', 'addBook', 'invalid-request', 'body/code'],
    ['unchecked maxItems', 'addBook', 'invalid-request', 'body/authors'],
    ['unchecked nested maximum', 'addBook', 'invalid-request', 'body/authors/0/age'],
    ['unknown property accepted', 'addBook', 'invalid-request', 'body'],
    ['unchecked format', 'register', 'invalid-request', 'body/email'],
    ['unchecked minLength beside a unique field', 'register', 'invalid-request', 'body/password'],
    ['unchecked query maximum', 'listBooks', 'invalid-request', 'query/limit'],
    ['unchecked header', 'streamStock', 'invalid-request', 'header/x-region'],
    ['ignored credentials', 'deleteBook', 'credentials', 'no credentials'],
    ['any token accepted', 'addBook', 'credentials', 'a wrong credential for staff'],
    ['second scheme ignored', 'streamStock', 'credentials', 'no credential for key'],
    ['no Allow', 'listBooks', 'method', 'no Allow'],
    ['false Allow', 'listBooks', 'method', 'PUT'],
    ['undocumented method', 'getBook', 'method', '405 for PUT'],
    ['created resource not stored', 'getBook', 'sequence', 'addBook has just created'],
    ['deleted resource still there', 'deleteBook', 'sequence', 'has just deleted'],
  ])('with the fault "%s" fails %s in the check %s', async (fault, operation, check, evidence) => {
    const [{ outcome, failures }] = await testShop(fault, {
      operations: [operation],
      ...(fault === 'hang' && { timeout: 1000 }),
    });
    expect(outcome).toBe('failed');
    expect([...new Set(failures.map((failure) => failure.check))]).toEqual([check]);
    expect(failures.map(({ expected, got, curl }) => `${expected} ${got} ${curl}`).join()).toContain(
      evidence,
    );
  });

  it('is only warned of a 404 for a method', async () => {
    const [result] = await testShop('404 for a method', { operations: ['listBooks'] });
    expect(result).toMatchObject({
      outcome: 'passed',
      warnings: expect.arrayContaining([expect.objectContaining({ check: 'method', got: '404' })]),
    });
  });

  it('gets a failure shrunk, with the credential masked in the request and in the answer', async () => {
    const [{ failures }] = await testShop('500 on an empty string', { operations: ['addBook'] });
    expect(failures).toHaveLength(1);
    const [{ curl, response }] = failures;
    expect(Object.keys(JSON.parse(/--data-raw '(.*)'/.exec(curl)[1])).sort()).toEqual([
      'blurb',
      'price',
      'title',
    ]);
    expect(curl).toContain("-H 'authorization: Bearer ***'");
    expect(response).toBe('{"message":"Bearer ***"}');
  });
});
