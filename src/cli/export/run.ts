import { existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { dump } from 'js-yaml';
import { printable } from '../../spec/index.js';
import { DOCUMENT_NAMES, loadConfig, projectRoot, readConfigFile } from '../config.js';
import { UsageError } from '../usage-error.js';
import { describeApi, type UserApi } from '../user-api/describe-api.js';

/** The flags of `scaffold export`. */
export interface ExportFlags {
  api?: string;
  out?: string;
}

/** Runs `scaffold export`. */
export async function runExport(flags: ExportFlags): Promise<void> {
  const { out } = flags;
  if (out !== undefined && !/\.(json|ya?ml)$/i.test(out))
    throw new UsageError(`--out must name a .json, .yaml or .yml file, not "${out}".`);
  const cwd = process.cwd();
  const { document, source } = await describeApi(cwd, flags, 'document');
  const text = /\.ya?ml$/i.test(out ?? '') ? dump(document) : `${JSON.stringify(document, null, 2)}\n`;
  if (out === undefined) return void process.stdout.write(text);

  const path = resolve(cwd, out);
  if (isSourceDocument(path, cwd, source)) {
    throw new UsageError(
      `${out} is the project's own document, and would lose its comments and layout. Export to another file.`,
    );
  }
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  process.stderr.write(`Wrote ${printable(out)}.\n`);
}

/** In a code-first project, an `openapi.yaml` that nothing reads is only an earlier export. */
function isSourceDocument(path: string, cwd: string, source: UserApi['source']): boolean {
  const { spec: stated } = readConfigFile(cwd);
  const hasDefault = DOCUMENT_NAMES.some((name) => existsSync(join(projectRoot(cwd), name)));
  if (!existsSync(path) || (stated === undefined && !hasDefault)) return false;
  const { spec, output } = loadConfig(cwd);
  const isRead = stated !== undefined || source !== 'api' || existsSync(join(output, 'manifest.json'));
  return isRead && existsSync(spec) && realpathSync(spec) === realpathSync(path);
}
