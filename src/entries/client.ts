export {
  bindClient,
  UndocumentedResponse,
  type CallOptions,
  type ClientOptions,
  type ClientRequest,
  type ClientResponse,
} from '../client/index.js';
