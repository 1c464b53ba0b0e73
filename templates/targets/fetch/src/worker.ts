import { toFetch } from 'openapi-scaffold/fetch';
import { api } from './api.js';

/** The entry point for Cloudflare Workers, `bun` and `deno serve`. */
export default { fetch: toFetch(api) };
