import { createApi, inject, statusRoutes } from 'openapi-scaffold';
import { docs } from 'openapi-scaffold/docs';
import { accessLog, cors, requestId } from 'openapi-scaffold/middleware';
import { Tokens } from './accounts/tokens.js';
import { controllers } from './controllers/index.js';
import { Database } from './database/database.js';
import { openDatabase } from './database/open.js';
import { formatError } from './errors.js';
import { spec } from './generated/index.js';
import { limiter, limiterProviders } from './limiter.js';
import { logger } from './logger.js';
import { security } from './security.js';
import { settings } from './settings.js';
import { Articles } from './stores/articles.js';
import { Comments } from './stores/comments.js';
import { Profiles } from './stores/profiles.js';
import { Users } from './stores/users.js';

/** The operations of the document, checked on the way in and on the way out. */
export const api = createApi({
  spec,
  controllers,
  security,
  strictSecurity: true,
  validate: { undeclaredBody: 'drop', stripResponses: true },
  formatError,
  // The database opens with the server or the first request, and not when this file is imported.
  lazy: true,
  providers: [
    { provide: Database, useFactory: openDatabase, dispose: (database: Database) => database.close() },
    { provide: Tokens, useFactory: () => Tokens.open(inject(Database)) },
    Users,
    Profiles,
    Articles,
    Comments,
    ...limiterProviders,
  ],
  // Any origin may call, since browsers do not send the token by themselves.
  middleware: [requestId(), accessLog(), cors({ origin: '*' }), limiter],
  trustProxy: settings.trustProxy,
  routes: [...statusRoutes(), ...docs()],
  logger,
});
