export { copyDocsAssets } from './node-assets.js';
export { docs } from './node-docs.js';
export type { DocsOptions } from './routes.js';
export { VIEWERS } from './viewers.js';
