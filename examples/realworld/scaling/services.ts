import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { chownSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { start } from './processes.js';

/** Debian keeps PostgreSQL's programs and nginx off an ordinary user's PATH. */
function searchPath(): string {
  const home = '/usr/lib/postgresql';
  const versions = existsSync(home) ? readdirSync(home).sort((a, b) => Number(b) - Number(a)) : [];
  return [process.env.PATH, '/usr/sbin', ...versions.map((version) => join(home, version, 'bin'))].join(':');
}

const env = { PATH: searchPath(), LC_ALL: 'C' };

/** PostgreSQL refuses to run as root. */
function postgresUser(): { uid: number; gid: number } | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string): number => Number(execFileSync('id', [flag, 'postgres']));
  return { uid: id('-u'), gid: id('-g') };
}

/** Starts an empty PostgreSQL, and gives its URL. */
export async function startPostgres(folder: string, port: number): Promise<string> {
  const [cwd, password, user] = [join(folder, 'postgres'), randomUUID(), postgresUser()];
  mkdirSync(cwd, { mode: 0o700 });
  writeFileSync(join(cwd, 'password'), password);
  if (user) for (const path of [cwd, join(cwd, 'password')]) chownSync(path, user.uid, user.gid);
  const options = { cwd, env, ...user };
  const flags = '-D data -U conduit -E UTF8 -A scram-sha-256 --pwfile password --no-sync';
  const initdb = start('initdb', flags.split(' '), options, 'SIGTERM');
  if ((await initdb.ended) !== 0) throw new Error(`initdb failed:\n${initdb.output()}`);
  const args = ['-D', 'data', '-h', '127.0.0.1', '-p', `${port}`, '-k', ''];
  await start('postgres', args, options, 'SIGINT').printed('ready to accept connections');
  return `postgres://conduit:${password}@127.0.0.1:${port}/postgres`;
}

/** Starts an empty Redis, and gives its URL. */
export async function startRedis(folder: string, port: number): Promise<string> {
  const password = randomUUID();
  const args = ['--bind', '127.0.0.1', '--port', `${port}`, '--save', '', '--requirepass', password];
  await start('redis-server', args, { cwd: folder, env }, 'SIGTERM').printed('Ready to accept connections');
  return `redis://:${password}@127.0.0.1:${port}`;
}

const nginxConfig = (port: number, replicas: number[]): string => `
daemon off;
pid nginx.pid;
error_log stderr notice;
events {}
http {
  access_log off;
  ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`).join(' ')}
  upstream replicas { ${replicas.map((replica) => `server 127.0.0.1:${replica};`).join(' ')} }
  server {
    listen 127.0.0.1:${port};
    location / {
      proxy_pass http://replicas;
      proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;
      # For the checks: no retry hides a failure, a slow body stays in flight, and answers name their replica.
      proxy_next_upstream off;
      proxy_request_buffering off;
      add_header X-Replica $upstream_addr always;
    }
  }
}`;

/** Starts nginx, and gives a function that changes which replicas get new requests. */
export async function startNginx(
  folder: string,
  port: number,
  replicas: number[],
): Promise<(replicas: number[]) => Promise<void>> {
  const config = join(folder, 'nginx.conf');
  writeFileSync(config, nginxConfig(port, replicas));
  const nginx = start('nginx', ['-p', folder, '-c', config, '-e', 'stderr'], { env }, 'SIGTERM');
  await nginx.printed('start worker process ');
  let reloads = 0;
  return async (chosen) => {
    writeFileSync(config, nginxConfig(port, chosen));
    nginx.signal('SIGHUP');
    await nginx.printed('gracefully shutting down', reloads++);
  };
}
