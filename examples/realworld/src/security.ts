import type { Principals, SecurityHandler } from 'openapi-scaffold';
import { Tokens } from './accounts/tokens.js';
import { Users, type Account } from './stores/users.js';

declare module 'openapi-scaffold' {
  /** What each scheme knows of a caller. Controllers get it as `context.principal`. */
  interface Principals {
    token: Account;
  }
}

type Security = {
  token: SecurityHandler<string, Principals['token']>;
};

/** Admits `Authorization: Token <jwt>` while the account exists. */
export const security: Security = {
  async token(header, { resolve }) {
    const jwt = /^Token (\S+)$/i.exec(header)?.[1];
    const id = jwt && (await (await resolve(Tokens)).verify(jwt));
    return id ? (await resolve(Users)).byId(id) : undefined;
  },
};
