export { bindClient, bindShapedClient, textDecoder, UndocumentedResponse } from './client.js';
export { isErrorOf, orThrow, ResponseError } from './or-throw.js';
export type { AcceptedResponse, CallOptions, ClientOptions, ClientRequest, ClientResponse } from './types.js';
