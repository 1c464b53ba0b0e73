import { toFetch } from 'openapi-scaffold/fetch';
import { api } from './api.js';

export default { fetch: toFetch(api) };
