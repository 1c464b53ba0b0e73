import { docsRoutes, type DocsOptions } from '../docs/routes.js';
import type { FunctionRoute } from '../routes/decorators.js';
import { openViewer } from './docs-assets.js';

export { copyDocsAssets } from './docs-assets.js';
export type { DocsOptions };

/**
 * Hidden routes that serve the document at `/openapi.json`, and show it at `/docs` from local files.
 * @example
 * const api = createApi({ spec, controllers, routes: docs({ ui: 'redoc' }) });
 */
export function docs(options: DocsOptions = {}): FunctionRoute[] {
  return docsRoutes(options, openViewer);
}
