export {
  bindClient,
  isErrorOf,
  orThrow,
  ResponseError,
  UndocumentedResponse,
  type AcceptedResponse,
  type CallOptions,
  type ClientOptions,
  type ClientRequest,
  type ClientResponse,
} from '../client/index.js';
