import { randomBytes } from 'node:crypto';
import { errors, jwtVerify, SignJWT } from 'jose';
import type { Database } from '../database/database.js';
import { settings } from '../settings.js';

/** Signs and checks the JWTs that stand for users. */
export class Tokens {
  constructor(private readonly secret: Uint8Array) {}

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

  /** The id of the user, unless the token is forged, malformed or expired. */
  async verify(token: string): Promise<string | undefined> {
    try {
      return (await jwtVerify(token, this.secret, { algorithms: ['HS256'] })).payload.sub;
    } catch (error) {
      if (error instanceof errors.JOSEError) return undefined;
      throw error;
    }
  }
}
