import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  CannotTest,
  formatReport,
  overHttp,
  Tester,
  type Check,
  type ContractOptions,
  type Report,
} from '../../contract/index.js';
import { loadSpec } from '../../parse/index.js';
import { isObject, operationsOf, printableLines, type Operation } from '../../spec/index.js';
import { loadConfig } from '../config.js';
import { describeFailure } from '../failure.js';
import { filterDocument } from '../sync/filter.js';
import { startProgress } from '../sync/progress.js';
import { UsageError } from '../usage-error.js';
import { junitOf } from './junit.js';

/** The flags of `scaffold test`. */
export interface TestFlags extends Pick<
  ContractOptions,
  'readOnly' | 'disposable' | 'strict' | 'seed' | 'runs' | 'timeout'
> {
  url: string;
  header?: string[];
  credential?: string[];
  options?: string;
  operation?: string[];
  skipOperation?: string[];
  check?: Check[];
  skipCheck?: Check[];
  json?: boolean;
  junit?: string;
  allowRemote?: boolean;
  allowOutside?: boolean;
}

/** Runs `scaffold test`, and gives its exit code. */
export async function runTest(source: string | undefined, flags: TestFlags): Promise<number> {
  const printJson = (value: object): void =>
    void process.stdout.write(`${printableLines(JSON.stringify(value, undefined, 2))}\n`);
  const report = await reportOf(source, flags).catch((cause: unknown) => {
    const error = cause instanceof CannotTest ? new UsageError(cause.message) : cause;
    if (flags.json)
      printJson({ format: 1, error: describeFailure(error).replace(/^error: /, ''), operations: [] });
    throw error;
  });
  if (flags.json) printJson(report);
  else if (report.operations.length + (report.leftovers?.length ?? 0) > 0)
    process.stdout.write(formatReport(report));
  if (flags.junit !== undefined) {
    mkdirSync(dirname(resolve(flags.junit)), { recursive: true });
    writeFileSync(flags.junit, junitOf(report));
  }
  if (report.error !== undefined) throw new UsageError(report.error);
  const outcomes = report.operations.map(({ outcome }) => outcome);
  if (outcomes.includes('failed') || report.failure !== undefined) return 1;
  if (!outcomes.includes('passed')) process.stderr.write('note: no operation was verified.\n');
  return 0;
}

async function reportOf(source: string | undefined, flags: TestFlags): Promise<Report> {
  const transport = overHttp(flags.url);
  const options = await optionsOf(flags);
  const config = loadConfig(process.cwd(), source);
  if (flags.junit !== undefined && resolve(flags.junit) === config.spec)
    throw new UsageError(`--junit would overwrite the document, ${flags.junit}. Name a file for the report.`);
  const spec = await loadSpec(config.spec, {
    root: config.root,
    allowRemote: flags.allowRemote ?? config.allowRemote,
    allowOutside: flags.allowOutside ?? config.allowOutside,
    // `scaffold sync` is the place for these. Here they would bury the report.
    onWarning() {},
  });
  // The project's selection is about the project's own document.
  const { document } =
    source === undefined || isOwnDocument(config.spec) ? filterDocument(spec.document, config) : spec;
  const routeOf = ({ method, path }: Operation): string => `${method} ${path}`;
  const kept = new Set(operationsOf(document).map(routeOf));
  const excluded = operationsOf(spec.document).filter((one) => !kept.has(routeOf(one)));
  const tester = new Tester({ ...spec, document }, transport, options, excluded);
  const total = tester.testRun.plan.chosen.length;
  if (total === 0) throw new UsageError('There is no operation to test.');
  const progress = startProgress();
  let done = 0;
  // A log keeps each line, so it gets few.
  const every = process.stderr.isTTY ? 1 : 50;
  const onResult = (): void => {
    if (++done % every === 0) progress.step(`Tested ${done} of ${total} operations`);
  };
  // The first signal lets the run remove what it has created. A second ends the process.
  const interrupt = (): void => {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
    tester.testRun.interrupted = true;
  };
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  return tester.run(onResult).finally(() => (interrupt(), progress.end()));
}

function isOwnDocument(path: string): boolean {
  try {
    return loadConfig(process.cwd()).spec === path;
  } catch (error) {
    if (error instanceof UsageError) return false;
    throw error;
  }
}

async function optionsOf(flags: TestFlags): Promise<ContractOptions> {
  const base = flags.options === undefined ? {} : await optionsIn(flags.options);
  const { readOnly, disposable, strict, seed, runs, timeout, operation: operations, check: checks } = flags;
  const given = Object.entries({ readOnly, disposable, strict, seed, runs, timeout, operations, checks });
  return {
    ...base,
    ...Object.fromEntries(given.filter(([, value]) => value !== undefined)),
    skipOperations: [...(base.skipOperations ?? []), ...(flags.skipOperation ?? [])],
    skipChecks: [...(base.skipChecks ?? []), ...(flags.skipCheck ?? [])],
    headers: { ...base.headers, ...pairsOf(flags.header, ':', "--header needs the form 'Name: value'.") },
    credentials: {
      ...base.credentials,
      ...pairsOf(flags.credential, '=', '--credential needs the form scheme=value.'),
    },
  };
}

async function optionsIn(path: string): Promise<ContractOptions> {
  if (!existsSync(path)) throw new UsageError(`--options: there is no file ${path}.`);
  const module: { default?: unknown } = await import(pathToFileURL(resolve(path)).href).catch(
    (error: unknown) => {
      throw new UsageError(`${path} cannot be loaded: ${String(error)}`);
    },
  );
  if (isObject(module.default)) return module.default;
  throw new UsageError(`${path} must have an object of options as its default export.`);
}

/** The message quotes nothing, since what was typed may be a secret. */
function pairsOf(texts: string[] = [], separator: string, message: string): Record<string, string> {
  return Object.fromEntries(
    texts.map((text) => {
      const at = text.indexOf(separator);
      if (at < 1) throw new UsageError(message);
      return [text.slice(0, at).trim(), text.slice(at + 1).trim()];
    }),
  );
}
