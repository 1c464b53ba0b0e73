export { hostArguments, toFetch } from '../hosts/index.js';
