import { randomUUID } from 'node:crypto';
import { api } from '../src/api.js';
import { createClient } from '../src/generated/client.js';
import type { Draft } from '../src/generated/index.js';

export const visitor = createClient({ api });

export function newUser() {
  const username = randomUUID();
  return { username, email: `${username}@example.com`, password: randomUUID() };
}

/** The body of a response that must have this status. */
export async function bodyOf<R extends { status: number; body?: unknown }, S extends R['status']>(
  status: S,
  pending: Promise<R>,
) {
  const response = await pending;
  if (response.status !== status) throw new Error(`Expected ${status}: ${JSON.stringify(response)}`);
  return response.body as Extract<R, { status: S }>['body'];
}

/** A new account, with a client that is signed in to it. */
export async function signUp() {
  const login = newUser();
  const { user } = await bodyOf(201, visitor.register({ body: { user: login } }));
  const authorization = `Token ${user.token}`;
  const client = createClient({ api, credentials: { token: authorization } });
  const publish = async (draft: Partial<Draft> = {}) => {
    const article = { title: 'A fine day', description: 'Weather', body: 'It was dry.', ...draft };
    return (await bodyOf(201, client.createArticle({ body: { article } }))).article;
  };
  return { ...login, authorization, client, publish };
}
