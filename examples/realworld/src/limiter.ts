import { token, type Middleware, type Provider } from 'openapi-scaffold';
import { rateLimit } from 'openapi-scaffold/middleware';
import { RedisStore, type RedisReply } from 'rate-limit-redis';
import { logger } from './logger.js';
import { settings } from './settings.js';

interface Redis {
  sendCommand(command: string[]): Promise<RedisReply>;
  destroy(): void;
}

let redis: Redis;

async function connect(url: string): Promise<Redis> {
  const { createClient } = await import('redis');
  // While Redis is away, requests get a 503 at once instead of piling up.
  const client = createClient({ url, disableOfflineQueue: true });
  client.on('error', (err: unknown) => logger.error({ err }, 'Cannot reach Redis'));
  return (redis = await client.connect());
}

const { redisUrl } = settings;

/** Ties the connection to Redis, if there is one, to `api.ready` and `api.close()`. */
export const limiterProviders: Provider[] = redisUrl
  ? [{ provide: token<Redis>('Redis'), useFactory: () => connect(redisUrl), dispose: () => redis.destroy() }]
  : [];

/** Counts the requests of each address: in Redis for all replicas, or else in this process. */
export const limiter: Middleware = {
  ...rateLimit({
    limit: settings.rateLimit,
    windowMs: settings.rateWindowSeconds * 1000,
    store: redisUrl ? new RedisStore({ sendCommand: (...command) => redis.sendCommand(command) }) : undefined,
  }),
  only: ({ path }) => path !== '/health',
};
