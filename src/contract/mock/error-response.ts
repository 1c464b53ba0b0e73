import type { Problem } from '../../runtime/index.js';
import {
  bodyKindOf,
  isObject,
  responseFor,
  responsesOf,
  textShapeOf,
  type Media,
  type OpenApiDocument,
  type Operation,
  type Outline,
} from '../../spec/index.js';
import { HttpError, type HandlerResponse, type RawRequest } from '../../wire/index.js';
import { NoSample } from '../samples/no-sample.js';
import type { Samples } from '../samples/samples.js';
import { normalizedName } from '../sequences/id-names.js';
import { choiceOf } from './choice.js';
import { BAD_PREFERENCE } from './preferences.js';
import { ResponseBuilder } from './response-builder.js';
import type { ValidatedValue } from './validated-value.js';

const MESSAGES = [
  'detail',
  'message',
  'errormessage',
  'errordescription',
  'msg',
  'description',
  'reason',
  'error',
];
const HOLDERS = ['error', 'errors', 'messages', 'details', 'body', 'nonfielderrors'];
const STATUSES = ['status', 'statuscode', 'httpstatus', 'code'];
const HEADER_CHARACTERS = 500;

/** A problem as a sample of the response that the operation documents for it, with the problem's text inside. */
export function documentedErrorResponse(
  document: OpenApiDocument,
  samples: Samples,
  operation: Operation,
  problem: Problem,
  request: RawRequest,
): HandlerResponse | undefined {
  // These are about the mock and not about the API, and must not pass for the API's own answer.
  if (problem.status >= 500 || problem.title === BAD_PREFERENCE) return undefined;
  const responses = responsesOf(document, operation);
  const usesOnly422 =
    problem.status === 400 &&
    responseFor(responses, 400)?.status.startsWith('4') !== true &&
    responses.some(({ status }) => status === '422');
  const status = usesOnly422 ? 422 : problem.status;
  const choice = choiceOf(responses, status, request);
  const { shapes } = samples.validators.response;
  const ofKind = (kind: string): Media[] =>
    choice.offers.filter((media) => bodyKindOf(shapes, media) === kind);
  const offers =
    ofKind('json').length > 0 ? ofKind('json') : [...ofKind('text'), ...ofKind('binary')].slice(0, 1);
  if (!choice.declared) return undefined;
  const stated = JSON.parse(JSON.stringify({ ...problem, status })) as Problem;

  let builder: ResponseBuilder;
  try {
    builder = new ResponseBuilder(samples, { ...choice, offers }, request);
  } catch (error) {
    if (error instanceof NoSample || error instanceof HttpError) return undefined;
    throw error;
  }
  const [media] = offers;
  if (builder.body) putProblem(builder.body, stated);
  else if (!media) return choice.offers.length === 0 ? builder.build() : undefined;
  // Swagger 2.0's `produces` gives errors the media type of the success, such as an image's.
  else if (bodyKindOf(shapes, media) === 'binary') return { ...builder.build(), body: textOf(problem) };
  else if (builder.build().contentType?.startsWith('text/plain')) {
    const text = textOf(problem);
    if (samples.validators.response.matches(textShapeOf(shapes, media), text))
      return { ...builder.build(), body: text };
  }
  return builder.build();
}

/** The header that says why a request was refused, whatever the body has room for. */
export function problemHeader(problem: Problem): Record<string, string> {
  return {
    'x-scaffold-problem': textOf(problem)
      .slice(0, HEADER_CHARACTERS)
      .replace(/[^ -~]/g, '?')
      .trim(),
  };
}

function textOf({ title, detail = title, errors = [] }: Problem): string {
  const listed = errors.map((error) => [error.in, error.pointer, error.message].filter(Boolean).join(' '));
  return listed.length > 0 ? `${detail}: ${listed.join('; ')}` : detail;
}

function putProblem(body: ValidatedValue, problem: Problem): void {
  const { names } = body.outline;
  if ((names.size === 0 || (names.has('title') && names.has('detail'))) && body.set([], problem)) return;
  for (const name of names) {
    if (STATUSES.includes(normalizedName(name)) && typeof body.at([name]) === 'number')
      body.set([name], problem.status);
  }
  for (const value of withText(body.value, body.outline, textOf(problem), 3)) if (body.set([], value)) return;
}

/** Copies of a value with a text in one of the places where a message could stand, the likeliest first. */
function* withText(value: unknown, outline: Outline, text: string, depth: number): Generator<unknown> {
  if (typeof value === 'string' || (value === undefined && outline.has('string'))) yield text;
  else if (Array.isArray(value) || (value === undefined && outline.has('array'))) {
    for (const item of withText(value?.[0], outline.item(), text, depth)) yield [item];
  } else if (depth > 0 && isObject(value)) {
    const names = [...new Set([...outline.names, ...Object.keys(value)])];
    const likely = [...MESSAGES, ...HOLDERS, 'title'].flatMap((one) =>
      names.filter((name) => normalizedName(name) === one),
    );
    // Errors are often listed in a free-form map, by field.
    for (const name of new Set([...likely, ...(outline.names.size === 0 ? names.slice(0, 1) : [])])) {
      for (const inner of withText(value[name], outline.property(name), text, depth - 1))
        yield { ...value, [name]: inner };
    }
  }
}
