import { createApi } from 'openapi-scaffold';
import { controllers } from './controllers/index.js';
import { formatError } from './errors.js';
import { spec } from './generated/index.js';
import { security } from './security.js';

/** The operations of the document, checked on the way in and on the way out. */
export const api = createApi({
  spec,
  controllers,
  security,
  strictSecurity: true,
  validate: { undeclaredBody: 'drop', stripResponses: true },
  formatError,
});
