export { bindClient, UndocumentedResponse } from './client.js';
export type { CallOptions, ClientOptions, ClientRequest, ClientResponse } from './types.js';
