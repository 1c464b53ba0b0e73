export { accessLog } from './access-log.js';
export { cors, type CorsOptions } from './cors.js';
export { currentRequest, trackRequests } from './node-current-request.js';
export { rateLimit, type RateLimitOptions } from './rate-limit.js';
export { requestId } from './request-id.js';
export { timing } from './timing.js';
export { tracing } from './tracing.js';
export { jsonLogger } from './json-logger.js';
export { status } from './status.js';
