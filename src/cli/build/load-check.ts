import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { cpSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, relative } from 'node:path';
import type { Protections } from '../../runtime/index.js';
import { readIfPresent } from '../project-path.js';
import { ownScript } from '../project-tools.js';

/** What came of loading a bundle. */
export interface Trial {
  /** The environment variables that were read, and have no value. */
  unset: string[];
  apis: Protections[];
  failure: { name: string; code: string; stack: string } | undefined;
}

/** The APIs that a bundle makes. Else why it cannot load, or why that could not be seen to the end. */
export type Verdict = { apis: Protections[] } | { broken: string } | { doubt: string; unset?: string[] };

const PATIENCE_SECONDS = 20;
const OF_LOADING =
  /^(?:SyntaxError|ReferenceError)\b|MODULE_NOT_FOUND|ERR_(?:DLOPEN|PACKAGE|UNKNOWN|UNSUPPORTED|REQUIRE|IMPORT)|Dynamic require|bindings file|native build/;
const OF_THE_NETWORK = /ECONNREFUSED|ENOTFOUND|EAI_AGAIN|ETIMEDOUT|ENETUNREACH/;
// What the runtime refuses whatever the environment is: an unknown option, or an `only` that names what is not there.
const OF_THE_SOURCE =
  /^\w*Error: (?:\S+ has no option "|A middleware never runs, since its `only` fits no operation: [^"]*"\S)/;
const OPTIONAL = /^(?:LOG_LEVEL|NODE_ENV|PORT|HOST|DEBUG|SHUTDOWN_SECONDS)$/;
const SECRET = /(?:^|_)(?:SECRET|KEY|TOKEN|PASSWORD|AUDIENCE|ISSUER)S?$/;
const MOST_SECRETS = 8;

/**
 * Loads a bundle in another process, and stops it before it listens. One that is deployed `alone` is tried in a copy of
 * its folder. A build has no secrets and no database, so a failure for want of those is only a doubt.
 */
export function checkLoading(
  bundle: string,
  root: string,
  alone: boolean,
  ownText: string,
  env = process.env,
): Verdict {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'scaffold-build-')));
  try {
    const [copy, resultFile] = [join(folder, relative(root, dirname(bundle))), join(folder, 'result.json')];
    if (alone) cpSync(dirname(bundle), copy, { recursive: true });
    const { stderr, error } = spawnSync(
      process.execPath,
      [ownScript('load-trial', import.meta.url), alone ? join(copy, basename(bundle)) : bundle, resultFile],
      {
        cwd: alone ? copy : root,
        env,
        encoding: 'utf8',
        stdio: ['ignore', 'ignore', 'pipe'],
        timeout: PATIENCE_SECONDS * 1000,
        killSignal: 'SIGKILL',
      },
    );
    const result = readIfPresent(resultFile);
    if (!result)
      return error
        ? { doubt: `it was still loading after ${PATIENCE_SECONDS} seconds` }
        : { broken: stderr || 'It crashed.' };
    const { failure, unset, apis } = JSON.parse(result.toString()) as Trial;
    if (!failure) return { apis };
    // A schema's error has its cause on later lines.
    const line = failure.stack
      .replace(/\n +at [^]*/, '')
      .replace(/\s+/g, ' ')
      .slice(0, 300);
    const wanted = unset.filter(
      (name) => /^[A-Z]\w*$/.test(name) && !OPTIONAL.test(name) && new RegExp(`\\b${name}\\b`).test(ownText),
    );
    const text = `${failure.name} ${failure.code} ${line}`;
    if (text.includes("'cloudflare:'")) return { doubt: 'only Workers have the modules under cloudflare:' };
    if (!OF_LOADING.test(text) && OF_THE_NETWORK.test(text))
      return { doubt: `it needs a connection (${line})` };
    const broken =
      stderr +
      failure.stack
        .replaceAll(folder, root)
        .replace(/\n +at .*(?:node:|load-trial|node_modules.openapi-scaffold.|\(<anonymous>\)).*/g, '');
    if (OF_LOADING.test(text) || OF_THE_SOURCE.test(line) || wanted.length === 0) return { broken };
    return { doubt: `it threw (${line}), which may be for want of ${wanted.join(', ')}`, unset: wanted };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The APIs of a bundle, if it has loaded, or does once the secrets that it has asked for in vain are made up. */
export function apisIn(
  verdict: Verdict,
  load: (env: NodeJS.ProcessEnv) => Verdict,
): Protections[] | undefined {
  const env = { ...process.env };
  for (let last = verdict, tries = 0; tries <= MOST_SECRETS; last = load(env), tries++) {
    if ('apis' in last) return last.apis;
    // The one that was read last is the one that stopped it. Others may be switches that are meant to be off.
    const secret = 'unset' in last && last.unset?.findLast((name) => SECRET.test(name));
    if (!secret) break;
    env[secret] = randomBytes(32).toString('hex');
  }
  return undefined;
}
