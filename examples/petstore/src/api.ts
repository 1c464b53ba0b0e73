import { createApi } from 'openapi-scaffold';
import { accessLog, requestId } from 'openapi-scaffold/middleware';
import { controllers } from './controllers/index.js';
import { formatError } from './errors.js';
import { spec } from './generated/index.js';
import { platform } from './platform.js';
import { security } from './security.js';
import { statusRoutes } from './status.js';

/** The operations of the document, checked on the way in and on the way out. */
export const api = createApi({
  spec,
  controllers,
  security,
  strictSecurity: true,
  validate: { undeclaredBody: 'drop', stripResponses: true },
  formatError,
  middleware: [requestId(), accessLog()],
  routes: [...statusRoutes, ...platform.routes],
  logger: platform.logger,
  unimplemented: platform.unimplemented,
});
