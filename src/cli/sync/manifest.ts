import { join } from 'node:path';
import type { Names } from '../../emit/index.js';
import { isObject } from '../../spec/index.js';
import { FileText } from '../file-text.js';
import { pathFrom, readIfPresent } from '../project-path.js';
import { UsageError } from '../usage-error.js';
import type { OperationEntry } from './report.js';

/** The name of the manifest in the output folder. */
export const MANIFEST_FILE = 'manifest.json';

const FORMAT = 1;
const ENTRY_FIELDS = ['operationId', 'method', 'path', 'baseName', 'name'] as const;

/** What the last sync left behind. It is committed with the generated code. */
export interface Manifest {
  /** The generated files, from the output folder. */
  files: string[];
  operations: OperationEntry[];
  /** Methods that left a base class while the user's class still had them. */
  retired: OperationEntry[];
  names?: Names;
  /** Whether the response types allow all that a handler may give. */
  wideResponses?: boolean;
}

/** The manifest of an output folder, if it has one. */
export function readManifest(output: string, cwd: string): Manifest | undefined {
  const path = join(output, MANIFEST_FILE);
  const bytes = readIfPresent(path);
  if (!bytes) return undefined;
  const refuse = (problem: string): never => {
    throw new UsageError(`${pathFrom(cwd, path)} ${problem}`, [path]);
  };
  let value: unknown;
  try {
    value = JSON.parse(new FileText(bytes).text);
  } catch {
    refuse('is not valid JSON. After a merge conflict, keep either side; or delete it. Then sync again.');
  }
  if (!isObject(value) || value.generator !== 'openapi-scaffold') {
    return refuse('was not written by openapi-scaffold. Move it, or set "output" to another folder.');
  }
  const { format, files, operations, retired, names } = value;
  if (typeof format === 'number' && format > FORMAT) {
    refuse('was written by a newer openapi-scaffold. Upgrade the package.');
  }
  if (
    !isList(files, isText) ||
    !isList(operations, isEntry) ||
    !isList(retired, isEntry) ||
    !isObject(names)
  ) {
    return refuse('is damaged. Restore it from version control or delete it, then sync again.');
  }
  return {
    files,
    operations,
    retired,
    names: names as unknown as Names,
    wideResponses: value.wideResponses === true,
  };
}

/** The text of a manifest: an operation to a line, so that it merges well. */
export function manifestText({ files, operations, retired, names, wideResponses }: Manifest): string {
  const list = (items: unknown[]): string =>
    items.length === 0 ? '[]' : `[\n${items.map((item) => `    ${JSON.stringify(item)}`).join(',\n')}\n  ]`;
  const fields = [
    '"generator": "openapi-scaffold"',
    `"format": ${FORMAT}`,
    ...(wideResponses ? ['"wideResponses": true'] : []),
    `"files": ${list(files.toSorted())}`,
    `"operations": ${list(operations)}`,
    `"retired": ${list(retired)}`,
    `"names": ${JSON.stringify(names ?? {}, undefined, 2).replaceAll('\n', '\n  ')}`,
  ];
  return `{\n  ${fields.join(',\n  ')}\n}\n`;
}

function isList<T>(value: unknown, test: (item: unknown) => item is T): value is T[] {
  return Array.isArray(value) && value.every(test);
}

function isText(value: unknown): value is string {
  return typeof value === 'string';
}

function isEntry(value: unknown): value is OperationEntry {
  return isObject(value) && ENTRY_FIELDS.every((field) => isText(value[field]));
}
