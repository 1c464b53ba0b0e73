import { createApi, type Api, type Provider } from 'openapi-scaffold';
import { controllers } from './controllers/index.js';
import { formatError } from './errors.js';
import { spec } from './generated/index.js';
import { security } from './security.js';

/** Makes the API. A test may give providers, which take the place of those with the same token. */
export function makeApi(fakes: Provider[] = []): Api {
  return createApi({
    spec,
    controllers,
    providers: [...fakes],
    // Providers start with the server or the first request, so that importing this file opens nothing.
    lazy: true,
    security,
    strictSecurity: true,
    validate: { undeclaredBody: 'drop', stripResponses: true },
    formatError,
  });
}

/** The operations of the document, checked on the way in and on the way out. */
export const api = makeApi();
