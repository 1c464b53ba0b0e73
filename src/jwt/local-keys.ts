import {
  compactVerify,
  createLocalJWKSet,
  errors,
  importSPKI,
  importX509,
  base64url,
  type JSONWebKeySet,
  type JWTVerifyGetKey,
  type KeyInput,
} from 'jose';
import { isObject, kindOf } from '../spec/index.js';

// RFC 7518, section 3.2. A shorter one can be guessed offline from any token.
const SHORTEST_SECRET = 32;

/** The bytes of a shared secret. Throws on one that would let others sign. */
export function secretBytes(secret: unknown): Uint8Array {
  const bytes = typeof secret === 'string' ? new TextEncoder().encode(secret) : secret;
  if (!ArrayBuffer.isView(bytes))
    throw new TypeError(`jwt(): secret must be text or bytes, not ${kindOf(secret)}.`);
  if (/-----BEGIN |^\s*\{.*"kty"/s.test(new TextDecoder().decode(bytes as Uint8Array)))
    throw new TypeError(
      'jwt(): secret is a key, which anyone who has it could sign with. Give a public key as `key`.',
    );
  if (bytes.byteLength < SHORTEST_SECRET)
    throw new TypeError(
      `jwt(): secret must have at least ${SHORTEST_SECRET} bytes. \`openssl rand -hex 32\` makes one.`,
    );
  return bytes as Uint8Array;
}

/** The rule of the option `key`. */
export function requirePublicKey(key: unknown, name: string): void {
  const isPublic = (one: unknown): boolean =>
    typeof one === 'string'
      ? /^\s*-----BEGIN (?:PUBLIC KEY|CERTIFICATE)-----/.test(one)
      : isObject(one) &&
        (one.type === 'public' || (typeof one.kty === 'string' && one.kty !== 'oct' && !('d' in one)));
  if (isKeySet(key) ? key.keys.length > 0 && key.keys.every(isPublic) : isPublic(decoded(key))) return;
  throw new TypeError(
    `${name} must be a public key: PEM with BEGIN PUBLIC KEY or BEGIN CERTIFICATE, a JWK, a JWK Set or a key object. A shared secret goes in \`secret\`.`,
  );
}

/** Gives the configured key, in the form that a token's algorithm needs. */
export function localKeys(given: string | object, algorithms: readonly string[]): JWTVerifyGetKey {
  const key = decoded(given);
  if (isKeySet(key)) return createLocalJWKSet(key);
  let forms: Promise<Map<string, KeyInput>> | undefined;
  return async ({ alg }) => {
    const form = (await (forms ??= formsOf(key, algorithms))).get(alg);
    if (!form) throw new errors.JOSEAlgNotAllowed();
    return form;
  };
}

/** A PEM file that is read with no encoding comes as bytes. */
function decoded<Key>(key: Key): Key | string {
  return ArrayBuffer.isView(key) ? new TextDecoder().decode(key as unknown as Uint8Array) : key;
}

function isKeySet(key: unknown): key is JSONWebKeySet {
  return isObject(key) && Array.isArray(key.keys);
}

/** Tries the key with each algorithm once, so that a broken key is told apart from a token with the wrong `alg`. */
async function formsOf(key: string | object, algorithms: readonly string[]): Promise<Map<string, KeyInput>> {
  // An environment variable often has its line breaks spelled out.
  const pem = typeof key === 'string' ? key.replaceAll('\\n', '\n').trim() : undefined;
  const forms = new Map<string, KeyInput>();
  let cause: unknown;
  for (const alg of algorithms) {
    let form = key as KeyInput;
    try {
      if (pem) form = await (pem.startsWith('-----BEGIN CERTIFICATE') ? importX509 : importSPKI)(pem, alg);
      await compactVerify(`${base64url.encode(JSON.stringify({ alg }))}..AA`, form);
    } catch (error) {
      if (error instanceof errors.JWSSignatureVerificationFailed) forms.set(alg, form);
      else cause ??= error;
    }
  }
  if (forms.size === 0)
    throw new Error(`jwt(): the key works with none of ${algorithms.join(', ')}.`, { cause });
  return forms;
}
