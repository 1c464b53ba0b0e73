export {
  hostArguments,
  toLambda,
  type LambdaEvent,
  type LambdaOptions,
  type LambdaResult,
} from '../hosts/index.js';
