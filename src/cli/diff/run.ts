import { RULES, witnessedChanges } from '../../diff/index.js';
import { readSpec } from '../../parse/index.js';
import { didYouMean, printable, type Spec } from '../../spec/index.js';
import { readConfigFile } from '../config.js';
import { UsageError } from '../usage-error.js';
import { asMarkdown, asText } from './format-changes.js';
import { revisionOf } from './revision.js';

/** The flags of `scaffold diff`. */
export interface DiffFlags {
  json?: boolean;
  markdown?: boolean;
  ignore?: string[];
  allowRemote?: boolean;
  allowOutside?: boolean;
}

/** Runs `scaffold diff`, and gives its exit code. */
export async function runDiff(old: string, now: string, flags: DiffFlags): Promise<number> {
  const cwd = process.cwd();
  const config = readConfigFile(cwd);
  const ignored = [...(config.diff?.ignore ?? []), ...(flags.ignore ?? [])];
  const unknown = ignored.find((rule) => !(RULES as string[]).includes(rule));
  if (unknown !== undefined)
    throw new UsageError(
      `There is no rule "${unknown}". ${didYouMean(unknown, RULES) || `The rules are ${RULES.join(', ')}.`}`,
    );
  const options = {
    allowRemote: flags.allowRemote ?? config.allowRemote,
    allowOutside: flags.allowOutside ?? config.allowOutside,
  };
  const specOf = async (argument: string): Promise<Spec> => {
    const revision = await revisionOf(argument, cwd);
    if (!revision) return readSpec(argument, options);
    return readSpec(revision.path, { ...options, root: revision.root }, revision.read).catch(
      (error: Error) => {
        error.message = `In ${argument}:\n${error.message}`;
        throw error;
      },
    );
  };
  const changes = witnessedChanges(await specOf(old), await specOf(now), ignored);
  const json = (): string[] =>
    JSON.stringify({ breaking: changes.length > 0, changes }, undefined, 2).split('\n');
  const lines = flags.json ? json() : flags.markdown ? asMarkdown(changes) : asText(changes);
  process.stdout.write(`${lines.map(printable).join('\n')}\n`);
  return changes.length > 0 ? 1 : 0;
}
