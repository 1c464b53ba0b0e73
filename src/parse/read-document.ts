import { checkOptions, SPEC_FORMAT, type OpenApiDocument, type Spec } from '../spec/index.js';
import { Build, type Output } from './build.js';
import { checkContradictions } from './checks/contradictions.js';
import { checkRoutes } from './checks/routes.js';
import type { Diagnostic, DiagnosticCode } from './diagnostic.js';
import { DocumentError } from './document-error.js';
import { FileStore, type FileSource } from './files/file-store.js';
import { Findings } from './findings.js';
import { formatDiagnostics } from './format-diagnostics.js';
import { LOAD_RULES, type LoadOptions } from './load-options.js';
import { info } from './objects/documentation.js';
import { openApi } from './objects/openapi.js';
import { swagger } from './objects/swagger.js';
import { linkDocument } from './references/link.js';
import { Resolver } from './references/resolver.js';
import { openClosedInheritance } from './schemas/closed-inheritance.js';
import { versionOf } from './version.js';

/** A document that was read, with its warnings. */
export interface ReadResult {
  spec: Spec;
  warnings: Diagnostic[];
  /** The absolute paths or URLs of all that was read, the entry first. */
  files: string[];
}

const LEAVES_A_CHECK_OFF: readonly DiagnosticCode[] = [
  'unknown-field',
  'unknown-keyword',
  'unenforced-keyword',
  'dropped-value',
  'unplaced-path-parameter',
  'ignored-path-parameter',
  'ambiguous-route',
];

/**
 * Reads a Swagger 2.0 or OpenAPI 3 document from a path, a URL or an object, which it leaves as it is.
 * Throws a `DocumentError` that lists every error.
 *
 * @example const api = createApi({ spec: await loadSpec('openapi.yaml'), handlers });
 */
export async function loadSpec(source: string | URL | object, given: LoadOptions = {}): Promise<Spec> {
  const options = checkOptions(given, LOAD_RULES, 'loadSpec()');
  const { spec, warnings } = await read(source, options, options.strict === true);
  const serious = warnings.filter(({ code }) => LEAVES_A_CHECK_OFF.includes(code));
  if (options.onWarning) for (const warning of serious) options.onWarning(warning);
  else if (serious.length > 0) console.warn(formatDiagnostics(serious));
  return spec;
}

/** Like `loadSpec`, and also gives the warnings and the files. */
export function readDocument(source: string | URL | object, options: LoadOptions = {}): Promise<ReadResult> {
  return read(source, options, true);
}

/** The spec alone, quickly, and with its local files from `files` if that is given. */
export async function readSpec(source: string, options: LoadOptions, files?: FileSource): Promise<Spec> {
  return (await read(source, options, false, files)).spec;
}

async function read(
  source: string | URL | object,
  options: LoadOptions,
  thorough: boolean,
  fileSource?: FileSource,
): Promise<ReadResult> {
  const files = await FileStore.open(source, options, fileSource);
  if (files.entry.isBroken) throw new DocumentError(files.entry.diagnostics, files.names());
  // A pass is synchronous, and notes the files that it lacks. The last one lacks none.
  let pass = normalise(files);
  while (await files.loadWanted()) pass = normalise(files);

  const { findings, resolver, result } = pass;
  const inText = files.loaded.flatMap((file) =>
    file.isBroken && !resolver.broken.has(file) ? [] : file.diagnostics,
  );
  const failed = !result || findings.hasErrors || inText.some((one) => one.severity === 'error');
  if (!failed) openClosedInheritance(result.document, result.build);
  if (!failed) for (const check of result.build.checks) check(result.document);
  if (!failed && thorough) {
    checkContradictions(result.document, result.build);
    const { checkAgainstOfficialSchema } = await import('./checks/official-schema.js');
    await checkAgainstOfficialSchema(result.document, result.build);
  }
  const found = inReadingOrder([...inText, ...findings.diagnostics()], files.names());
  if (failed || (options.strict && found.length > 0)) {
    const all = options.strict ? found.map((one): Diagnostic => ({ ...one, severity: 'error' })) : found;
    throw new DocumentError(all, files.names(true));
  }
  const { int64, dateTime } = options;
  const spec = {
    format: SPEC_FORMAT,
    document: result.document,
    ...(int64 && { int64 }),
    ...(dateTime && { dateTime }),
  };
  return { spec, warnings: found, files: files.names() };
}

interface Pass {
  findings: Findings;
  resolver: Resolver;
  result?: { document: OpenApiDocument; build: Build };
}

function normalise(files: FileStore): Pass {
  const findings = new Findings();
  const resolver = new Resolver(files, findings);
  const root = resolver.rootOf(files.entry);
  const version = versionOf(root, findings);
  if (!version) return { findings, resolver };
  const build = new Build(root, version, resolver, findings);
  try {
    const fields = (version === '2.0' ? swagger : openApi)(root, build);
    const written = String(root.get('openapi'));
    const openapi = /^3\.[12]\.\d+$/.test(written) ? written : version === '3.2' ? '3.2.0' : '3.1.0';
    const output: Output = { openapi, info: fields?.info ?? info(root.at('info'), build), ...fields };
    if (!output.webhooks && !output.components) output.paths ??= {};
    build.origins.set(output, root);
    linkDocument(output, build);
    const document = output as unknown as OpenApiDocument;
    checkRoutes(document, build);
    return { findings, resolver, result: { document, build } };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const fix = 'Look for a $ref to an operation, or to a list of properties, that holds that same $ref.';
    findings.add('too-complex', root, 'References nest without end', fix);
    return { findings, resolver };
  }
}

function inReadingOrder(diagnostics: Diagnostic[], files: string[]): Diagnostic[] {
  const ranks = new Map<string | undefined, number>(files.map((file, index) => [file, index]));
  const rank = (one: Diagnostic): number =>
    (one.severity === 'error' ? 0 : 1e9) + (ranks.get(one.file) ?? -1);
  return diagnostics.sort(
    (a, b) => rank(a) - rank(b) || (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0),
  );
}
