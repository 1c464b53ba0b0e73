import {
  didYouMean,
  parametersOf,
  templateNames,
  templatePattern,
  type OpenApiDocument,
} from '../spec/index.js';
import { wrapperOf } from './around-handler.js';
import type { BoundOperation } from './binding/bound-operation.js';
import { isHealthPath } from './health-paths.js';
import type { MiddlewareObject } from './middleware.js';
import { seemsToRefuse } from './misplaced-guards.js';
import { rateLimits } from './security/unlimited-guesses.js';

const EXPRESS_PATH = /(["'`])[\w/.-]*\/:\w+[\w/.:-]*\1/;
const ONLY_GET = /\bmethod\s*===?\s*["'`]GET/;
const LOWER_CASE_METHOD = /\bmethod\s*[!=]==?\s*["'`][a-z]/;
const WHOLE_URL = /\burl\s*===?\s*["'`]\//;
const PART_OF_URL =
  /\burl\??\.(?:includes|endsWith|indexOf)\(|(?:^|[\s(!])\/[^^\s][^\s]*\/\w*\.test\([\w$.]*\burl\)/;
const QUOTED_PATH = /["'`](\/[^"'`]*)["'`]/g;
const CAPITALISED_HEADER = /\brequest\.headers(?:\[["'`]|\.(?=[A-Z]))[\w-]*[A-Z]/;
// `response.headers` and the raw request's are others, so only a parameter of that name counts.
const TAKES_HEADERS = /^[^=]*\bheaders\b/;
const READ_HEADER = /[^.\w]headers\[["']([\w-]+)["']\]/g;
const TAKES_PATH = /^[^=)]*\bpath\s*[,}]/;
// Not `operation.path.length`, nor a call such as `path.join(…)`.
const READ_PARAMETER = /(?<!operation\??\.)\bpath\d?\??(?:\.|\[["'])([\w-]+)\b(?!\()/g;
const COMPARED_ID = /\boperation\??\.id\s*[!=]==?\s*(["'])(.*?)\1/g;
const COMPARED_PATH =
  /\b(url|pathname|operation\??\.path)\s*(?:\??\.startsWith\(|[!=]==?)\s*["'`](\/[^"'`$?]*)/g;

/** What seems wrong with a middleware's conditions. It reads their source, since a comparison that never holds leaves no other trace. */
export function doubtfulConditions(
  { only, when, handle }: MiddlewareObject,
  operations: readonly BoundOperation[],
): string[] {
  const doubts: string[] = [];
  if (EXPRESS_PATH.test(String(only)))
    doubts.push('The `only` of a middleware has a path such as /:id, but is given each as /{id}.');
  if (ONLY_GET.test(String(when)) && !String(when).includes('HEAD'))
    doubts.push('The `when` of a middleware asks for GET, but HEAD reaches the same handler. Use `only`.');
  if (LOWER_CASE_METHOD.test(`${only} ${when}`))
    doubts.push(
      'The `only` or `when` of a middleware has a method in lower case, but is given each in upper case.',
    );
  if (WHOLE_URL.test(String(when)))
    doubts.push('The `when` of a middleware asks for one URL, so a query gets round it. Use `only`.');
  if (PART_OF_URL.test(String(when)))
    doubts.push(
      'The `when` of a middleware looks for a part of the URL, which a caller can put in the query. Use `only`.',
    );
  if (
    [only, when].some((one) => holdsForHealthAlone(String(one))) &&
    (rateLimits.has(handle) || seemsToRefuse(sourceOf(handle)))
  )
    doubts.push(
      'A guard or a limit runs for the health routes alone. Its `only` or `when` says where it runs, not where it is skipped.',
    );
  if (CAPITALISED_HEADER.test(`${when} ${handle}`))
    doubts.push('A middleware reads request.headers with capitals, but their names are in lower case.');
  const ids = operations.map(({ operation }) => operation.id);
  for (const [, , id = ''] of `${when} ${sourceOf(handle)}`.matchAll(COMPARED_ID)) {
    if (!ids.includes(id))
      doubts.push(
        `A middleware compares operation.id with ${JSON.stringify(id)}, which no operation has. ${didYouMean(id, ids)}`.trim(),
      );
  }
  for (const [, subject = '', path = ''] of String(when).matchAll(COMPARED_PATH)) {
    const inUrl = operations.some(
      ({ fullPath, ownPath }) => fullPath.startsWith(path) || ownPath?.startsWith(path),
    );
    const inDocument = operations.some(({ operation }) => operation.path.startsWith(path));
    if (inUrl !== inDocument && inUrl === subject.startsWith('operation'))
      doubts.push(
        `The \`when\` of a middleware compares ${subject} with ${path}. A URL has the base path, and an operation's path has not.`,
      );
    else if (
      !inUrl &&
      !inDocument &&
      !operations.some(
        ({ fullPath }) => path.startsWith(fullPath.replace(/\{.*/s, '')) && fullPath.includes('{'),
      )
    )
      doubts.push(
        `The \`when\` of a middleware compares ${subject} with ${path}, which starts no path of the API. What Express's mount path cuts off is not there.`,
      );
  }
  return doubts;
}

/** Says which headers an `aroundHandler` reads from the checked request, where only those that are declared stand. */
export function undeclaredHeaders(
  { handle }: MiddlewareObject,
  document: OpenApiDocument,
  served: readonly BoundOperation[],
): string[] {
  const isDeclared = (name: string): boolean =>
    served.some(({ operation }) => parametersOf(document, operation, true).some(({ key }) => key === name));
  const source = String(wrapperOf.get(handle) ?? '');
  return [...(TAKES_HEADERS.test(source) ? source.matchAll(READ_HEADER) : [])]
    .map(([, name = '']) => name)
    .filter((name) => !isDeclared(name))
    .map(
      (name) =>
        `An aroundHandler reads headers[${JSON.stringify(name)}], which none of its operations declares, so it is always undefined. Use context.header().`,
    );
}

/** Says where a middleware reads a path parameter that one of its operations has under another name, or that none has. */
export function misnamedParameters(
  { handle, when }: MiddlewareObject,
  served: readonly BoundOperation[],
): string[] {
  const source = `${when} ${sourceOf(handle)}`;
  const paths = [...new Set(served.map(({ operation }) => operation.path))];
  const upTo = (path: string, name: string): string =>
    templatePattern(path.slice(0, path.indexOf(`{${name}}`)));
  const read = new Set([...source.matchAll(READ_PARAMETER)].map(([, name = '']) => name));
  return [...read].flatMap((name) => {
    const places = paths.filter((path) => path.includes(`{${name}}`)).map((path) => upTo(path, name));
    const other = paths.find(
      (path) =>
        !path.includes(`{${name}}`) &&
        templateNames(path).some((own) => !read.has(own) && places.includes(upTo(path, own))),
    );
    if (other)
      return `A middleware reads path.${name}, which ${other} has under another name, so it is undefined there.`;
    const isTheRequests = wrapperOf.has(handle) && TAKES_PATH.test(sourceOf(handle));
    return places.length === 0 && isTheRequests
      ? `An aroundHandler reads path.${name}, which none of its operations has, so it is always undefined.`
      : [];
  });
}

function holdsForHealthAlone(condition: string): boolean {
  return (
    !condition.includes('!') &&
    [...condition.matchAll(QUOTED_PATH)].some(([, path = '']) => isHealthPath(path))
  );
}

function sourceOf(handle: MiddlewareObject['handle']): string {
  return String(wrapperOf.get(handle) ?? handle);
}
