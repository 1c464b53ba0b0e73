import { randomBytes } from 'node:crypto';
import { SignJWT } from 'jose';
import type { Database } from '../database/database.js';
import { settings } from '../settings.js';

/** Signs the JWTs that stand for users. */
export class Tokens {
  constructor(readonly secret: Uint8Array) {}

  /** With JWT_SECRET, or else with a random secret that the first replica stores for all. */
  static async open(database: Database): Promise<Tokens> {
    if (settings.jwtSecret) return new Tokens(Buffer.from(settings.jwtSecret));
    const [{ value }] = await database.query<{ value: string }>(
      `insert into secrets values ('jwt', $1)
       on conflict (name) do update set value = secrets.value returning value`,
      [randomBytes(32).toString('hex')],
    );
    return new Tokens(Buffer.from(value));
  }

  sign(userId: string): Promise<string> {
    const claims = new SignJWT().setSubject(userId).setIssuedAt().setExpirationTime('7d');
    return claims.setProtectedHeader({ alg: 'HS256' }).sign(this.secret);
  }
}
