import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isObject } from '../../spec/index.js';
import { UsageError } from '../usage-error.js';

/** The parts of package.json that `init` adds to. */
const SECTIONS = ['scripts', 'dependencies', 'devDependencies'] as const;
type Section = (typeof SECTIONS)[number];

export type Manifest = Partial<Record<Section | 'peerDependencies', Record<string, string>>> & {
  [key: string]: unknown;
};

/** The package.json of a folder, if it has one. */
export function readManifest(dir: string): { text: string; value: Manifest } | undefined {
  const file = join(dir, 'package.json');
  if (!existsSync(file)) return undefined;
  const text = readFileSync(file, 'utf8');
  let value: unknown;
  try {
    value = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw new UsageError(`${file} is not valid JSON: ${(error as Error).message}`);
  }
  if (!isObject(value)) throw new UsageError(`${file} must hold an object.`);
  const bad = SECTIONS.find((section) => section in value && !isObject(value[section]));
  if (bad) throw new UsageError(`"${bad}" in ${file} must be an object.`);
  return { text, value };
}

/** Several fragments of package.json as one, with its dependencies in order. */
export function mergeManifests(fragments: Manifest[]): Manifest {
  const merged = Object.assign({}, ...fragments) as Manifest;
  for (const section of SECTIONS) {
    const entries = fragments.flatMap((fragment) => Object.entries(fragment[section] ?? {}));
    if (section !== 'scripts') entries.sort(([a], [b]) => a.localeCompare(b, 'en'));
    delete merged[section];
    merged[section] = Object.fromEntries(entries);
  }
  return merged;
}

/** The version that a project asks of a package, in whichever section. */
export function versionIn(manifest: Manifest, name: string): string | undefined {
  return (
    manifest.dependencies?.[name] ?? manifest.devDependencies?.[name] ?? manifest.peerDependencies?.[name]
  );
}

/** Adds the scripts and dependencies that a package.json lacks. Every byte that it had stays. */
export async function addMissing(
  existing: { text: string; value: Manifest },
  wanted: Manifest,
): Promise<{ text: string; added: string[] }> {
  let { text } = existing;
  const added: string[] = [];
  for (const section of SECTIONS) {
    const missing = Object.entries(wanted[section] ?? {}).filter(
      ([name]) =>
        (section === 'scripts' ? existing.value.scripts?.[name] : versionIn(existing.value, name)) ===
        undefined,
    );
    if (missing.length === 0) continue;
    if (!existing.value[section]) text = await append(text, undefined, [[section, {}]]);
    text = await append(text, section, missing);
    added.push(`${section}: ${missing.map(([name]) => name).join(', ')}`);
  }
  return { text, added };
}

/** Appends entries to the top object or to one of its sections, laid out as the file is. */
async function append(
  text: string,
  section: string | undefined,
  entries: [string, unknown][],
): Promise<string> {
  const { default: ts } = await import('typescript');
  const top = ts.parseJsonText('package.json', text).statements[0]?.expression;
  const inner =
    top && ts.isObjectLiteralExpression(top)
      ? top.properties
          .filter(ts.isPropertyAssignment)
          .findLast(({ name }) => ts.isStringLiteral(name) && name.text === section)
      : undefined;
  const object = section === undefined ? top : inner?.initializer;
  if (!object || !ts.isObjectLiteralExpression(object))
    throw new Error(`package.json has no object "${section}".`);

  const newline = /\r?\n/.exec(text.trim())?.[0] ?? '';
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '';
  const outer = newline + (section === undefined ? '' : indent);
  const lines = entries
    .map(([key, value]) => `${outer}${indent}${JSON.stringify(key)}: ${JSON.stringify(value)}`)
    .join(',');
  const last = object.properties.at(-1);
  if (last) return `${text.slice(0, last.end)},${lines}${text.slice(last.end)}`;
  return text.slice(0, object.properties.pos) + lines + outer + text.slice(object.end - 1);
}
