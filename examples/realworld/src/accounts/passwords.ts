import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

// 32 MiB for each hash. A hash records its own cost, so this can rise without locking anyone out.
const COST = [2 ** 15, 8, 1];

function derive(password: string, salt: string, [N, r, p]: number[]): Promise<Buffer> {
  return new Promise((resolve, reject) =>
    scrypt(password.normalize('NFKC'), salt, 32, { N, r, p, maxmem: 256 * N * r }, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}

/** A salted scrypt hash, as `scrypt:N:r:p:salt:key`. */
export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString('hex');
  return ['scrypt', ...COST, salt, (await derive(password, salt, COST)).toString('hex')].join(':');
}

/** Whether a password fits a hash. With no hash it takes as long, so the time does not tell who has an account. */
export async function passwordFits(password: string, hash: string | undefined): Promise<boolean> {
  if (!hash) return hashPassword(password).then(() => false);
  const [, N, r, p, salt, key] = hash.split(':');
  return timingSafeEqual(await derive(password, salt, [N, r, p].map(Number)), Buffer.from(key, 'hex'));
}
