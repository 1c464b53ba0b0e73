import { createHash, randomUUID, timingSafeEqual } from 'node:crypto';
import type { Principals, SecurityHandler } from 'openapi-scaffold';

declare module 'openapi-scaffold' {
  /** What each scheme knows of a caller. Controllers get it as `context.principal`. */
  interface Principals {
    staffToken: { role: 'staff' };
  }
}

type Security = {
  staffToken: SecurityHandler<string, Principals['staffToken']>;
};

/** The token of the staff. With none set, each start makes up its own. */
export const staffToken = process.env.STAFF_TOKEN || randomUUID();
if (!process.env.STAFF_TOKEN) console.error(`STAFF_TOKEN is not set. For this run it is ${staffToken}`);

// Digests have one length, so the time that a comparison takes tells nothing of the token.
const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

export const security: Security = {
  staffToken: (token) => timingSafeEqual(digest(token), digest(staffToken)) && { role: 'staff' },
};
