import { contractSuite } from 'openapi-scaffold/vitest';
import { afterAll } from 'vitest';
import { api } from '../src/api.js';
import { signUp } from './people.js';

const [caller, other] = await Promise.all([signUp(), signUp()]);
const profile = { path: { username: other.username } };

// One test for each operation, made from the document. The tester makes its own articles and comments.
contractSuite(api, {
  credentials: { token: caller.authorization },
  fixtures: {
    logIn: { body: { user: { email: other.email, password: other.password } } },
    getProfile: profile,
    follow: profile,
    unfollow: profile,
  },
});

afterAll(() => api.close());
