import {
  basePathOf,
  essenceOf,
  mediaFor,
  operationsOf,
  Outline,
  parametersOf,
  requestBodyOf,
  responsesOf,
  routeOf,
  templateNames,
  type Media,
  type OpenApiDocument,
  type Operation,
  type Parameter,
  type Schema,
  type Spec,
} from '../spec/index.js';
import { securityBreaks } from './security.js';
import { ShapeComparison } from './shape-comparison.js';

/** A change to the document that can break an existing client. */
export interface BreakingChange {
  /** Such as `GET /pets`. */
  operation: string;
  message: string;
}

interface Comparison {
  before: OpenApiDocument;
  after: OpenApiDocument;
  requests: ShapeComparison;
  responses: ShapeComparison;
}

/** The changes from one spec to the next that can break a client of the first. */
export function breakingChanges({ document: before }: Spec, { document: after }: Spec): BreakingChange[] {
  const comparison: Comparison = {
    before,
    after,
    requests: new ShapeComparison(before, after, 'request'),
    responses: new ShapeComparison(before, after, 'response'),
  };
  // A change of base path that the paths make up for leaves each URL as it was.
  const [oldBase, newBase] = [basePathOf(before), basePathOf(after)];
  const current = operationsOf(after);
  const byUrl = new Map(current.map((now) => [routeOf({ ...now, path: newBase + now.path }), now]));
  const byRoute = new Map(current.map((now) => [routeOf(now), now]));
  const byId = new Map(current.map((now) => [now.id, now]));

  return operationsOf(before).flatMap((old) => {
    const sameUrl = byUrl.get(routeOf({ ...old, path: oldBase + old.path }));
    const now = sameUrl ?? byRoute.get(routeOf(old));
    const moved = byId.get(old.id);
    const messages = now
      ? [
          ...(sameUrl ? [] : [`the base path was ${oldBase || '/'} and is now ${newBase || '/'}`]),
          ...securityBreaks({ document: before, ...old }, { document: after, ...now }),
          ...parameterBreaks(comparison, old, now),
          ...bodyBreaks(comparison, old, now),
          ...responseBreaks(comparison, old, now),
        ]
      : [moved ? `the operation moved to ${moved.method} ${moved.path}` : 'the operation was removed'];
    return [...new Set(messages)].map((message) => ({ operation: `${old.method} ${old.path}`, message }));
  });
}

function* parameterBreaks(
  { before, after, requests }: Comparison,
  old: Operation,
  now: Operation,
): Iterable<string> {
  // A path parameter is known by its position, for its name never travels.
  const keyOf = (parameter: Parameter, { path }: Operation): string =>
    `${parameter.in} ${parameter.in === 'path' ? templateNames(path).indexOf(parameter.name) : parameter.key}`;
  const had = new Map(parametersOf(before, old).map((parameter) => [keyOf(parameter, old), parameter]));
  for (const parameter of parametersOf(after, now)) {
    const was = had.get(keyOf(parameter, now));
    const label = `${parameter.in} parameter ${parameter.name}`;
    if (parameter.required && !was?.required && parameter.in !== 'path') yield `${label} is now required`;
    if (!was) continue;
    const outline = new Outline(requests.old, requests.old.of(was.schema));
    const structured = outline.has('array') || outline.has('object');
    if (spellingOf(was, structured) !== spellingOf(parameter, structured))
      yield `${label} is now written in another style`;
    if (!structured && !parameter.media && takesAnyText(parameter.schema)) continue;
    yield* schemaBreaks(requests, was.schema, parameter.schema, (path) => label + path);
  }
}

function spellingOf({ style, explode, media, object }: Parameter, structured: boolean): string {
  if (media) return essenceOf(media.mediaType);
  if (structured) return `${style} ${explode} ${object['x-delimiter']}`;
  return style === 'label' || style === 'matrix' ? style : '';
}

/** A parameter travels as text, so a plain string accepts all that a number or a boolean did. */
function takesAnyText(schema: Schema): boolean {
  if (typeof schema === 'boolean' || schema.type !== 'string') return false;
  return Object.keys(schema).every((keyword) =>
    /^(?:type|title|description|default|examples?|x-.*)$/.test(keyword),
  );
}

function* bodyBreaks(
  { before, after, requests }: Comparison,
  old: Operation,
  now: Operation,
): Iterable<string> {
  const [was, is] = [requestBodyOf(before, old), requestBodyOf(after, now)];
  if (is?.required && !was?.required) yield 'the request body is now required';
  for (const media of was?.content ?? []) {
    const next = mediaFor(is?.content ?? [], media.mediaType);
    if (next) yield* mediaBreaks(requests, media, next, 'request body');
    else yield `the request body is no longer accepted as ${media.mediaType}`;
  }
}

function* responseBreaks(
  { before, after, responses }: Comparison,
  old: Operation,
  now: Operation,
): Iterable<string> {
  const current = responsesOf(after, now);
  for (const was of responsesOf(before, old)) {
    const label = `response ${was.status}`;
    const withStatus = (status: string): (typeof current)[number] | undefined =>
      current.find((response) => response.status === status);
    const is =
      withStatus(was.status) ??
      withStatus(`${was.status[0]}XX`) ??
      (was.status.endsWith('XX') ? current.find(({ status }) => status[0] === was.status[0]) : undefined);
    if (!is) {
      // An error that no longer happens breaks nobody.
      if (/^[23]/.test(was.status)) yield `${label} is gone`;
      continue;
    }
    for (const header of was.headers) {
      const next = is.headers.find(({ key }) => key === header.key);
      const name = `${label} header ${header.name}`;
      if (!next) yield `${name} is gone`;
      else if (header.required && !next.required) yield `${name} is no longer required`;
      if (next) yield* schemaBreaks(responses, header.schema, next.schema, (path) => name + path);
    }
    for (const media of was.content) {
      const next =
        mediaFor(is.content, media.mediaType) ?? is.content.find((one) => mediaFor([media], one.mediaType));
      if (next) yield* mediaBreaks(responses, media, next, `${label} body`);
      else yield `${label} no longer comes as ${media.mediaType}`;
    }
  }
}

function mediaBreaks(comparison: ShapeComparison, old: Media, now: Media, label: string): string[] {
  const name = (path: string): string => (path === '' ? label : `${label} ${path.replace(/^\./, '')}`);
  return [
    ...schemaBreaks(comparison, old.schema, now.schema, name),
    ...schemaBreaks(comparison, old.itemSchema, now.itemSchema, (path) => name(`[]${path}`)),
  ];
}

function schemaBreaks(
  comparison: ShapeComparison,
  old: Schema | undefined,
  now: Schema | undefined,
  name: (path: string) => string,
): string[] {
  return comparison
    .breaks(comparison.old.of(old), comparison.now.of(now))
    .map(({ path, message }) => `${name(path)} ${message}`);
}
