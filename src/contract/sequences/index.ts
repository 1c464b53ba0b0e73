export { linkedValues, type Seen } from './links.js';
export { resourcesOf, type Resource } from './resources.js';
