import { createMockApi } from '../../contract/index.js';
import { readDocument } from '../../parse/index.js';
import type { Api } from '../../runtime/index.js';
import { printable } from '../../spec/index.js';
import { loadConfig } from '../config.js';
import { isUrl, pathFrom } from '../project-path.js';
import { filterDocument } from '../sync/filter.js';
import { watch } from '../sync/watch.js';
import { UsageError } from '../usage-error.js';
import { logger, MockServer } from './server.js';

/** The flags of `scaffold mock`. */
export interface MockFlags {
  port: number;
  host: string;
  seed: number;
  allowRemote?: boolean;
  allowOutside?: boolean;
}

/** Runs `scaffold mock` until the process is stopped. Rejects if the mock cannot start. */
export async function runMock(spec: string | undefined, flags: MockFlags): Promise<void> {
  const cwd = process.cwd();
  // Nothing is kept on disk, so there is nothing to finish.
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(0));

  let server: MockServer | undefined;
  const serve = async (): Promise<string[]> => {
    const { api, label, files } = await load(cwd, spec, flags);
    const count = api.routes().length;
    const before = server?.url;
    if (server) server.api = api;
    else server = await MockServer.start(api, flags);
    say(`${before ? 'Reloaded' : 'Mocking'} ${label}: ${count} ${count === 1 ? 'operation' : 'operations'}.`);
    if (server.url !== before) process.stdout.write(`${printable(server.url)}\n`);
    return files;
  };
  if (isUrl(loadConfig(cwd, spec).spec)) return void (await serve());

  await new Promise<never>((_, fail) => {
    const run = async (): Promise<{ sources: string[] }> => {
      try {
        return { sources: await serve() };
      } catch (error) {
        // With nothing to serve there is nothing to watch for, so this run never returns.
        if (!server) return new Promise(() => fail(error));
        say('The document could not be reloaded. The last good one is still served.');
        throw error;
      }
    };
    watch(cwd, spec, run).catch((error: unknown) => {
      server?.close();
      fail(error);
    });
  });
}

async function load(
  cwd: string,
  source: string | undefined,
  flags: MockFlags,
): Promise<{ api: Api; label: string; files: string[] }> {
  const config = loadConfig(cwd, source);
  const { root, strict, int64 } = config;
  const label = isUrl(config.spec)
    ? config.spec.replace(/\/\/[^/]*@|\?.*/g, (part) => (part[0] === '/' ? '//' : ''))
    : pathFrom(cwd, config.spec);
  const { spec, warnings, files } = await readDocument(config.spec, {
    // A document that is named outside the project brings its own folder.
    root: isUrl(config.spec) || !pathFrom(root, config.spec).startsWith('../') ? root : undefined,
    strict,
    int64,
    allowRemote: flags.allowRemote ?? config.allowRemote,
    allowOutside: flags.allowOutside ?? config.allowOutside,
  });
  const { document, notes } = filterDocument(spec.document, config);
  for (const note of notes) say(`note: ${note}`);
  if (warnings.length > 0)
    say(`note: ${label} has warnings (${warnings.length}). \`scaffold sync --dry-run\` lists them.`);
  const api = createMockApi({ ...spec, document }, { seed: flags.seed, logger });
  if (api.routes().length === 0) {
    const problem = `${label} has no operations under "paths", or "include" and "exclude" leave none`;
    throw new UsageError(`${problem}: there is nothing to mock.`, files);
  }
  return { api, label, files };
}

function say(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}
