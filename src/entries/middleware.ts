export {
  accessLog,
  cors,
  jsonLogger,
  rateLimit,
  requestId,
  status,
  timing,
  type CorsOptions,
  type RateLimitOptions,
} from '../middleware/index.js';
