export { copyDocsAssets, docs, type DocsOptions } from '../docs-page/index.js';
