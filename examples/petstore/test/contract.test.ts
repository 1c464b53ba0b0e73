import { contractSuite } from 'openapi-scaffold/vitest';
import { api } from '../src/api.js';
import { staffToken } from '../src/security.js';

// One test for each operation, made from the document.
contractSuite(api, { credentials: { staffToken } });
