import type { Principals, SecurityHandler } from 'openapi-scaffold';
import { jwt } from 'openapi-scaffold/jwt';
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
  token: jwt({
    prefix: 'Token',
    secret: async ({ resolve }) => (await resolve(Tokens)).secret,
    algorithms: ['HS256'],
    principal: async ({ sub }, { resolve }) => sub && (await resolve(Users)).byId(sub),
  }),
};
