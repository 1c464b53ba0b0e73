import type { FunctionRoute } from '../runtime/index.js';
import { openViewer } from './node-assets.js';
import { docsRoutes, type DocsOptions } from './routes.js';

/**
 * Hidden routes that serve the document at `/openapi.json`, and show it at `/docs` from local files.
 * @example
 * const api = createApi({ spec, controllers, routes: docs({ ui: 'redoc' }) });
 */
export function docs(options: DocsOptions = {}): FunctionRoute[] {
  return docsRoutes(options, openViewer);
}
