const { env } = process;

function refuse(message: string): never {
  console.error(message);
  process.exit(1);
}

function wholeNumber(name: string, fallback: number, least: number): number {
  const value = Number(env[name] || fallback);
  if (Number.isSafeInteger(value) && value >= least) return value;
  return refuse(`${name} must be a whole number of ${least} or more, not ${JSON.stringify(env[name])}.`);
}

if (env.JWT_SECRET && Buffer.byteLength(env.JWT_SECRET) < 32)
  refuse('JWT_SECRET must have 32 bytes or more. Leave it unset to have one made and kept in the database.');

/** What the environment chooses. The README describes each variable. */
export const settings = {
  databaseUrl: env.DATABASE_URL || undefined,
  dataDir: env.DATA_DIR || '.data',
  redisUrl: env.REDIS_URL || undefined,
  jwtSecret: env.JWT_SECRET || undefined,
  rateLimit: wholeNumber('RATE_LIMIT', 20_000, 1),
  rateWindowSeconds: wholeNumber('RATE_WINDOW_SECONDS', 60, 1),
  trustProxy: wholeNumber('TRUST_PROXY', 0, 0),
};
