import type { RequestListener } from 'node:http';
import { toNodeListener } from 'openapi-scaffold/node';
import { api } from './api.js';

/** The API on your own machine, for the `dev` and `start` scripts. It is not deployed. */
export const app: RequestListener = toNodeListener(api);
