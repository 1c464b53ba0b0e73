import { createRequire } from 'node:module';
import type * as OpenApiTypeScript from 'openapi-typescript';
import type TypeScript from 'typescript';

// An `import` would have Node scan TypeScript's nine megabytes twice more, which is a tenth of a large sync.
const require = createRequire(import.meta.url);

/** TypeScript's compiler. */
export const ts = require('typescript') as typeof TypeScript;

/** openapi-typescript. */
export const openApiTypeScript = require('openapi-typescript') as typeof OpenApiTypeScript;
