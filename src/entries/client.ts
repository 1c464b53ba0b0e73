export {
  bindClient,
  bindShapedClient,
  isErrorOf,
  orThrow,
  ResponseError,
  textDecoder,
  UndocumentedResponse,
  type AcceptedResponse,
  type CallOptions,
  type ClientOptions,
  type ClientRequest,
  type ClientResponse,
} from '../client/index.js';
