export {
  hostArguments,
  toAzure,
  type AzureOptions,
  type AzureRequest,
  type AzureResponse,
} from '../hosts/index.js';
