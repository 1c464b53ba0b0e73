import type { RequestListener } from 'node:http';
import { toNodeListener } from 'openapi-scaffold/node';
import { api } from './api.js';

export const app: RequestListener = toNodeListener(api);
