// Restarts two replicas in turn under load. docs/guides/scaling.md, at the top of the checkout, has the method.
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { freePorts, start, stopAll, type Program } from './processes.js';
import { startNginx, startPostgres, startRedis } from './services.js';
import { Traffic, type Answer } from './traffic.js';

const LIMIT = 60;

// Each flag plants a fault, to show that the checks can fail.
const flag = { type: 'boolean' } as const;
const { values: faults } = parseArgs({ options: { kill: flag, 'no-redis': flag, 'lose-write': flag } });

async function startReplica(port: number, shared: NodeJS.ProcessEnv): Promise<Program> {
  const limits = { RATE_LIMIT: `${LIMIT}`, RATE_WINDOW_SECONDS: '3600', TRUST_PROXY: '1' };
  const env = { ...shared, ...limits, HOST: '127.0.0.1', PORT: `${port}`, LOG_LEVEL: 'warn' };
  const replica = start(process.execPath, ['dist/server.mjs'], { env }, 'SIGKILL');
  await replica.printed('Listening on');
  return replica;
}

function verdict(passed: boolean, claim: string, evidence: string): void {
  console.log(`${passed ? 'ok    ' : 'FAILED'} ${claim}: ${evidence}`);
  if (!passed) process.exitCode = 1;
}

async function run(folder: string): Promise<void> {
  const [front, postgresPort, redisPort, ...ports] = await freePorts(5);
  const shared = {
    DATABASE_URL: await startPostgres(folder, postgresPort),
    REDIS_URL: faults['no-redis'] ? '' : await startRedis(folder, redisPort),
  };
  // Together, on an empty database: they race to migrate it and to choose the secret.
  const replicas = await Promise.all(ports.map((port) => startReplica(port, shared)));
  const routeTo = await startNginx(folder, front, ports);
  const traffic = new Traffic(front);
  await traffic.register();

  // One address asks for half its limit before, between and after the restarts, and lies about who it is.
  const greedy: Answer[] = [];
  const askGreedily = async (): Promise<void> => {
    for (let sent = 0; sent < LIMIT / 2; sent++) {
      const headers = { 'x-forwarded-for': `127.2.0.${greedy.length}` };
      greedy.push(await traffic.send('/tags', [200, 429], { from: '127.0.0.2', headers }));
    }
  };

  const load = new AbortController();
  const until = AbortSignal.any([load.signal, AbortSignal.timeout(120_000)]);
  const writers = Array.from({ length: 3 }, () => traffic.keepWriting(until));
  await askGreedily();
  for (const [index, port] of ports.entries()) {
    let release = (): void => {};
    const hold = new Promise<void>((resolve) => (release = resolve));
    const held = Array.from({ length: 8 }, () => traffic.write(hold));
    await sleep(500);
    await routeTo(ports.filter((other) => other !== port));
    // What nginx took before the reload still has to reach the replica.
    await sleep(1000);
    replicas[index].signal(faults.kill ? 'SIGKILL' : 'SIGTERM');
    await sleep(500);
    release();
    const drained = (await Promise.all(held)).filter(
      ({ status, replica }) => status === 201 && replica === `127.0.0.1:${port}`,
    ).length;
    const exit = await replicas[index].ended;
    verdict(
      exit === 0 && drained > 0,
      `replica ${index + 1} stops cleanly`,
      `${drained} writes in flight finished, exit ${exit}`,
    );
    replicas[index] = await startReplica(port, shared);
    await routeTo(ports);
    await askGreedily();
  }
  const loadLasted = !until.aborted;
  load.abort();
  await Promise.all(writers);

  if (faults['lose-write']) await loseWrite(shared.DATABASE_URL);
  const stored = await traffic.storedTitles();
  const { failures, requests, acknowledged } = traffic;
  const lost = acknowledged.filter((title) => !stored.includes(title)).length;
  const doubled = stored.length - new Set(stored).size;
  const admitted = greedy.filter(({ status }) => status === 200);
  const servers = new Set(admitted.map(({ replica }) => replica)).size;
  if (!loadLasted) verdict(false, 'the load lasts', 'it reached its time limit before the restarts ended');
  verdict(
    failures.length === 0,
    'no request fails',
    [`${failures.length} of ${requests} failed`, ...new Set(failures)].join('; '),
  );
  verdict(
    acknowledged.length > 0 && lost + doubled === 0,
    'no acknowledged write is lost',
    `${acknowledged.length} acknowledged, ${lost} lost, ${doubled} stored twice`,
  );
  verdict(
    admitted.length === LIMIT && servers === 2,
    `the limit of ${LIMIT} holds`,
    `${admitted.length} of ${greedy.length} admitted, by ${servers} replicas`,
  );
}

async function loseWrite(connectionString: string): Promise<void> {
  const { Pool } = await import('pg');
  const pool = new Pool({ connectionString });
  await pool.query('delete from articles where id = (select min(id) from articles)');
  await pool.end();
}

const folder = mkdtempSync(join(tmpdir(), 'conduit-scaling-'));
// PostgreSQL and nginx's workers may run as other users.
chmodSync(folder, 0o711);
const interrupted = new Promise<never>((_, reject) => {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => reject(new Error(`Stopped by ${signal}.`)));
});
try {
  await Promise.race([run(folder), interrupted]);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
}
await stopAll();
rmSync(folder, { recursive: true, force: true });
process.exit();
