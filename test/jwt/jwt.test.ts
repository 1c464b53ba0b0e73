import { generateKeyPairSync } from 'node:crypto';
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { Get } from '../../src/entries/index.js';
import { jwt } from '../../src/entries/jwt.js';
import { serveApi } from '../serve.js';
import { startIssuer } from './issuer.js';

const secret = 'a'.repeat(32);
const secretBytes = new TextEncoder().encode(secret);
const bearer = { type: 'http', scheme: 'bearer' };
const whoami = ({ context }) => ({ status: 200, body: context.principal });

async function guardedBy(handler, scheme: object = bearer) {
  const { get, logged } = await serveApi({
    strictSecurity: true,
    securitySchemes: { token: scheme, key: { type: 'apiKey', in: 'query', name: 'key' } },
    security: { token: handler, key: () => ({ byKey: true }) },
    routes: [
      Get('/me', { security: [{ token: [] }, { key: [] }] }, whoami),
      Get('/admin', { security: [{ token: ['admin'] }] }, whoami),
    ],
  });
  const call = async (token, path = '/me', word = 'Bearer') =>
    get(path, { headers: { authorization: `${word} ${await token}` } });
  return { call, logged };
}

it.each([
  [1_800_000_000_000, 1],
  [253402300799, 0],
])('admits a token that expires at %i, and tells if that is in milliseconds', async (exp, warnings) => {
  const { call, logged } = await guardedBy(jwt({ secret }));
  const token = new SignJWT({ sub: 'ann', exp }).setProtectedHeader({ alg: 'HS256' }).sign(secretBytes);
  expect((await call(token)).status).toBe(200);
  expect(logged.filter(({ message }) => message.includes('milliseconds'))).toHaveLength(warnings);
});

it.each([
  [(claims) => ({ ...claims, scopes: ['read'] }), 1],
  [(claims) => ({ ...claims, scope: 'read' }), 1],
  [(claims) => ({ ...claims, scopes: claims.scope.split(' ').reverse() }), 0],
  [({ sub }) => ({ sub }), 0],
])('tells if the transform %s of the claims makes other scopes', async (transform, warnings) => {
  const { call, logged } = await guardedBy(
    jwt({ secret, claims: z.looseObject({}).transform(transform as any) }),
  );
  const token = new SignJWT({ sub: 'ann', scope: 'read admin' })
    .setProtectedHeader({ alg: 'HS256' })
    .setExpirationTime('1m');
  await call(token.sign(secretBytes));
  expect(logged.filter(({ message }) => message.includes('scopes of their own'))).toHaveLength(warnings);
});

describe('keys', () => {
  it("are discovered from the scheme's openIdConnectUrl, once", async () => {
    const { url, sign, state } = await startIssuer();
    const { call } = await guardedBy(jwt({ audience: 'pets' }), {
      type: 'openIdConnect',
      openIdConnectUrl: `${url}/discovery`,
    });
    expect((await call(sign())).body).toMatchObject({ sub: 'ann', scopes: [] });
    expect((await call(sign({ iss: 'https://other.example' }))).status).toBe(401);
    expect(state.requests).toEqual(['/discovery', '/keys']);
  });

  it.each([[[]], [[{ kty: 'EC', use: 'enc' }]]])('that are only %j are a logged 503', async (keys) => {
    const { url, sign, state } = await startIssuer();
    state.keys = keys;
    const { call, logged } = await guardedBy(jwt({ issuer: url, audience: 'pets' }));
    expect([(await call(sign())).status, logged[0].err.cause.message]).toEqual([
      503,
      expect.stringContaining('no key for'),
    ]);
  });

  it('are discovered anew once they cannot be fetched, and not while they are good', async () => {
    const { url, sign, state } = await startIssuer();
    const { call } = await guardedBy(jwt({ issuer: url, audience: 'pets' }));
    const statusAfter = async (minutes, header = {}) => {
      vi.setSystemTime(Date.now() + minutes * 60_000);
      return (await call(sign({}, header))).status;
    };
    onTestFinished(() => void vi.useRealTimers());
    await statusAfter(0);
    state.status = 404;
    expect([await statusAfter(1, { kid: 'other' }), await statusAfter(0), await statusAfter(10)]).toEqual([
      503, 200, 503,
    ]);
    Object.assign(state, { status: 200, requests: [] });
    expect([await statusAfter(0), state.requests]).toEqual([
      200,
      ['/.well-known/openid-configuration', '/keys'],
    ]);
  });

  it('are discovered from the issuer', async () => {
    const { url, sign, state } = await startIssuer();
    const { call } = await guardedBy(jwt({ issuer: url, audience: 'pets' }));
    expect((await call(sign())).status).toBe(200);
    expect(state.requests[0]).toBe('/.well-known/openid-configuration');
  });

  it.each(['discovery', 'jwksUrl'])(
    'that cannot be fetched by %s are a logged 503, until they can',
    async (way) => {
      const { url, sign, state } = await startIssuer();
      const { call, logged } = await guardedBy(
        jwt({ issuer: url, audience: 'pets', ...(way === 'jwksUrl' && { jwksUrl: `${url}/keys` }) }),
      );
      state.status = 500;
      const { status, text } = await call(sign());
      expect([status, text.includes(url), logged[0].err.cause.message]).toEqual([
        503,
        false,
        expect.stringContaining(url),
      ]);
      expect((await call('junk')).status).toBe(401);
      state.status = 200;
      expect((await call(sign())).status).toBe(200);
    },
  );

  it('are each tried for a token that names none', async () => {
    const { url, sign, state } = await startIssuer();
    state.keys.unshift(await exportJWK((await generateKeyPair('ES256')).publicKey));
    const { call } = await guardedBy(jwt({ jwksUrl: `${url}/keys`, issuer: url, audience: 'pets' }));
    expect((await call(sign({}, { kid: undefined }))).status).toBe(200);
    expect((await call(sign({ aud: 'other' }, { kid: undefined }))).status).toBe(401);
  });

  const rsa = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const pem = rsa.publicKey.export({ type: 'spki', format: 'pem' }) as string;
  const jwk = rsa.publicKey.export({ format: 'jwk' });
  it.each([
    ['PEM', pem],
    ['PEM as bytes', Buffer.from(pem)],
    ['PEM on one line', pem.replaceAll('\n', '\\n')],
    ['a JWK', jwk],
    ['a JWK Set', { keys: [{ ...jwk, kid: 'one' }] }],
    ['a KeyObject', rsa.publicKey],
  ])('may be given as %s', async (_name, key) => {
    const { url, sign } = await startIssuer();
    const { call, logged } = await guardedBy(jwt({ key, issuer: url, audience: 'pets' }));
    expect((await call(sign({}, { alg: 'RS256' }, rsa.privateKey))).status).toBe(200);
    expect((await call(sign())).status).toBe(401);
    expect((await call(sign({}, { alg: 'HS256' }, new TextEncoder().encode(pem)))).status).toBe(401);
    expect(logged).toEqual([]);
  });

  it('that are damaged are a logged 500', async () => {
    const { sign } = await startIssuer();
    const { call, logged } = await guardedBy(
      jwt({ key: pem.replace(/\n.*\n/, '\n'), issuer: false, audience: false }),
    );
    expect([(await call(sign())).status, logged[0].err.message]).toEqual([
      500,
      expect.stringContaining('works with none'),
    ]);
  });
});

describe('a token', () => {
  it('is refused with invalid_token unless all of it holds, and the next alternative is tried', async () => {
    const { url, sign } = await startIssuer();
    const { call, logged } = await guardedBy(
      jwt({ jwksUrl: `${url}/keys`, issuer: url, audience: ['pets'], algorithms: ['ES256'] }),
    );
    const { privateKey } = await generateKeyPair('ES256');
    const tokens = [
      ...[
        { exp: 1 },
        { exp: undefined },
        { nbf: 2 ** 32 },
        { iss: 'other' },
        { aud: 'other' },
        { aud: undefined },
      ].map((claims) => sign(claims)),
      sign({}, {}, privateKey),
      sign({}, { kid: 'unknown' }),
      sign({}, { alg: 'HS256' }, secretBytes),
      new UnsecuredJWT({ iss: url, aud: 'pets', exp: 2 ** 32 }).encode(),
      'a.b.c',
    ];
    for (const token of tokens) {
      const { status, headers } = await call(token);
      expect([status, headers['www-authenticate']]).toEqual([
        401,
        expect.stringContaining('error="invalid_token"'),
      ]);
      expect((await call(token, '/me?key=k')).body).toEqual({ byKey: true });
    }
    expect((await call(tokens[0])).body.detail).toBe('The token has expired');
    expect(logged).toEqual([]);
  });

  it.each([
    [{ scope: 'read admin' }, 200],
    [{ scp: ['admin'] }, 200],
    [{ scp: 'admin' }, 200],
    [{ scope: 'read' }, 403],
    [{ scopes: ['admin'] }, 403],
    [{}, 403],
  ])('with %j gets %i where a scope is needed, whatever the principal is made of', async (claims, status) => {
    const { sign } = await startIssuer();
    for (const handler of [
      jwt({ secret }),
      jwt({ secret: async () => secret, principal: ({ sub }) => ({ id: sub }) }),
      jwt({ secret, principal: ({ sub }, { scopes }) => ({ id: sub, scopes }) }),
    ])
      expect(
        (await (await guardedBy(handler)).call(sign(claims, { alg: 'HS256' }, secretBytes), '/admin')).status,
      ).toBe(status);
  });

  it('must fit the schema of claims, and may follow a prefix in an API key', async () => {
    const { sign } = await startIssuer();
    const handler = jwt({ secret, prefix: 'Token', claims: z.object({ tenant: z.string() }) });
    const { call } = await guardedBy(handler, { type: 'apiKey', in: 'header', name: 'Authorization' });
    const token = (claims) => sign(claims, { alg: 'HS256' }, secretBytes);
    expect((await call(token({ tenant: 'a' }), '/me', 'token')).body).toEqual({ tenant: 'a', scopes: [] });
    expect((await call(token({}), '/me', 'Token')).status).toBe(401);
    expect((await call(token({ tenant: 'a' }), '/me', 'Other')).status).toBe(401);
  });
});

describe('the start is refused', () => {
  const jwksUrl = 'https://login.example.com/keys';
  it.each([
    [{ secret: undefined }, 'secret is undefined'],
    [{ secret: 'short' }, 'at least 32 bytes'],
    [{ secret: `-----BEGIN PUBLIC KEY-----${secret}` }, 'Give a public key as `key`'],
    [{ secret, audience: undefined }, 'audience is undefined'],
    [{ secret, issuer: '' }, 'must be a name'],
    [{ secret, audiance: 'a' }, 'Did you mean "audience"?'],
    [{ secret, algorithms: ['none'] }, 'not "none"'],
    [{ secret, jwksUrl }, 'Keep one'],
    [{ jwksUrl, issuer: 'a' }, 'needs `audience`'],
    [{ jwksUrl, audience: 'a' }, 'needs `issuer`'],
    [{ jwksUrl, issuer: 'a', audience: 'a', algorithms: ['HS256'] }, 'not "HS256"'],
    [{ key: secret, issuer: 'a', audience: 'a' }, 'must be a public key'],
    [{ audience: 'a' }, 'for discovery'],
    [{ secret, prefix: 'Bearer' }, 'needs no prefix'],
  ])('with %o', async (options, message) => {
    await expect(async () => guardedBy(jwt(options as any))).rejects.toThrow(message);
  });

  it('where jwt is not called', async () => {
    await expect(guardedBy(jwt)).rejects.toThrow('Call it');
  });
});

it.each([
  ['admin', undefined, 200],
  ['read', undefined, 403],
  ['read', ['admin'], 200],
  ['admin', [], 403],
])("a wrapper that drops the principal's scopes leaves them in force: %s, %j", async (scope, own, status) => {
  const verify = jwt({ secret, principal: (claims) => ({ ...claims, scopes: own ?? claims.scopes }) });
  const { call } = await guardedBy(async (token, context) => ({ id: (await verify(token, context)).sub }));
  const token = new SignJWT({ sub: 'ann', scope })
    .setProtectedHeader({ alg: 'HS256' })
    .setExpirationTime('1m');
  expect((await call(token.sign(secretBytes), '/admin')).status).toBe(status);
});

it('a fallback after a refusal for scopes is not taken to have checked them', async () => {
  const verify = jwt({ secret, clockTolerance: 3000, principal: ({ sub }) => ({ sub }) });
  const { call, logged } = await guardedBy(async (token, context) =>
    Promise.resolve(verify(token, context)).catch(() => ({ guest: true })),
  );
  const statusOf = async (scope) => {
    const token = new SignJWT({ sub: 'ann', scope })
      .setProtectedHeader({ alg: 'HS256' })
      .setExpirationTime('1m');
    return (await call(token.sign(secretBytes), '/admin')).status;
  };
  expect([await statusOf('read'), await statusOf('admin')]).toEqual([403, 200]);
  expect(logged.map(({ message }) => message)).toEqual([
    expect.stringContaining('a wrapped handler for 50 minutes'),
  ]);
});
