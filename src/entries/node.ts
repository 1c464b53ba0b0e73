export { serve, toNodeListener, type ServeOptions, type Serving } from '../hosts/index.js';
