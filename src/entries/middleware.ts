export {
  accessLog,
  cors,
  rateLimit,
  requestId,
  timing,
  type CorsOptions,
  type RateLimitOptions,
} from '../middleware/index.js';
