export { createApi } from './create-api.js';
export type { ApiOptions } from './options.js';
export { DEVELOPMENT } from './development.js';
export { testRequest } from './test-request.js';
