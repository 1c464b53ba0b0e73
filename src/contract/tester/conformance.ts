import {
  essenceOf,
  hasNoBody,
  isJson,
  isObject,
  mediaFor,
  responseFor,
  responsesOf,
  type OpenApiDocument,
  type Operation,
  type OperationResponse,
} from '../../spec/index.js';
import type { Finding, Validators } from '../../validate/index.js';
import {
  exactInteger,
  Invalid,
  limitsOf,
  parameterReader,
  parseJson,
  replaceAt,
  type ReadOptions,
} from '../../wire/index.js';
import { bodyFindings } from './body-findings.js';
import type { Check } from './options.js';
import type { Reply } from './reply.js';
import type { Fault } from './result.js';

const MOST_SHOWN = 5;
const LIMITS = { ...limitsOf(), depth: 256 };

/** Holds answers against the document, whatever request they answer. */
export class Conformance {
  readonly #readOptions: ReadOptions;

  constructor(
    private readonly document: OpenApiDocument,
    validators: Validators,
  ) {
    this.#readOptions = {
      validators,
      limits: LIMITS,
      validates: true,
      finisherOf: () => undefined,
      exact: false,
    };
  }

  /** What is wrong with the status, the headers, the media type and the body. */
  async faultsOf(operation: Operation, reply: Reply): Promise<Fault[]> {
    const responses = responsesOf(this.document, operation);
    const declared = responseFor(responses, reply.status);
    if (declared)
      return [...this.#headers(declared, reply), ...(await this.#body(operation, declared, reply))];
    if (responses.length === 0) return [];
    const expected = `a documented status: ${responses.map(({ status }) => status).join(', ')}`;
    return [{ check: 'status', expected, got: String(reply.status), cause: `status ${reply.status}` }];
  }

  #headers({ headers }: OperationResponse, reply: Reply): Fault[] {
    return headers.flatMap((header) => {
      const text = Object.hasOwn(reply.headers, header.key) ? reply.headers[header.key] : undefined;
      // The host may send chunks in place of a length, and one schema cannot describe several cookies.
      if (header.key === 'content-length' && text === undefined) return [];
      const described = header.key === 'set-cookie' ? { ...header, schema: true } : header;
      const value = parameterReader(this.#readOptions, described).read(text);
      if (!(value instanceof Invalid)) return [];
      const expected = `the header ${header.name} as the document has it for ${reply.status}`;
      return faultOf('headers', expected, header.name, header.key, value.findings);
    });
  }

  async #body(operation: Operation, { content, status }: OperationResponse, reply: Reply): Promise<Fault[]> {
    if (operation.method === 'HEAD' || hasNoBody(reply.status)) return [];
    const type = reply.headers['content-type'];
    const empty = reply.bytes.length === 0 && !reply.dropped;
    const mistyped = (expected: string, got: string, warning = false): Fault[] => [
      { check: 'media-type', expected, got, warning, cause: `media-type ${reply.status} ${expected} ${got}` },
    ];
    // Documents seldom describe the page that comes with an error or a redirect.
    if (content.length === 0)
      return empty || reply.status >= 300 ? [] : mistyped(`no body with ${status}`, type ?? 'a body', true);
    if (empty && content.some(({ schema, itemSchema }) => (schema ?? itemSchema) === undefined)) return [];
    const media = mediaFor(content, type ?? 'application/octet-stream');
    if (!media) {
      const expected = `${reply.status} as ${content.map(({ mediaType }) => mediaType).join(' or ')}`;
      return mistyped(expected, type ? essenceOf(type) : empty ? 'no body' : 'no Content-Type');
    }
    const findings = await bodyFindings(this.#readOptions, media, reply);
    const expected = `a body that fits the schema of ${status}`;
    if (!findings) {
      const got = 'a body too large to check';
      return [{ check: 'body', expected, got, warning: true, cause: `large ${operation.id}` }];
    }
    const ref = isObject(media.schema) && media.schema.$ref;
    const owner = ref || `${operation.id} ${status}`;
    const leaks = findings.filter(({ message }) => message === 'is write-only');
    const others = findings.filter((finding) => !leaks.includes(finding));
    return [
      ...faultOf('write-only', 'no writeOnly value in an answer', 'body', owner, leaks),
      ...faultOf('body', expected, 'body', owner, others),
    ];
  }
}

/** The value of a JSON body, or `undefined`. A large integer stays exact, since it may be an id. */
export function jsonOf({ headers, bytes }: Reply): unknown {
  if (!isJson(essenceOf(headers['content-type'] ?? ''))) return undefined;
  try {
    const { value, wide } = parseJson(new TextDecoder().decode(bytes), LIMITS);
    return wide.reduce(
      (root, one) => replaceAt(root, one.keys, exactInteger(one) ?? Number(one.text)),
      value,
    );
  } catch {
    return undefined;
  }
}

function faultOf(
  check: Check,
  expected: string,
  location: string,
  owner: string,
  findings: Finding[],
): Fault[] {
  const general = ({ pointer, message }: Finding): string => `${pointer.replace(/\/\d+/g, '/*')} ${message}`;
  const distinct = [...new Map(findings.toReversed().map((one) => [general(one), one])).values()].reverse();
  if (!findings[0]) return [];
  const shown = distinct
    .slice(0, MOST_SHOWN)
    .map(({ pointer, message }) => `${location}${pointer} ${message}`);
  if (distinct.length > MOST_SHOWN) shown.push(`and ${distinct.length - MOST_SHOWN} more`);
  return [{ check, expected, got: shown.join('; '), cause: `${check} ${owner} ${general(findings[0])}` }];
}
