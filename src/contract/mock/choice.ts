import type { RequestContext } from '../../runtime/index.js';
import {
  essenceOf,
  hasNoBody,
  isJson,
  responseFor,
  responsesOf,
  type Media,
  type OpenApiDocument,
  type Operation,
  type OperationResponse,
} from '../../spec/index.js';
import { headerOf, HttpError, negotiate, type RawRequest } from '../../wire/index.js';
import { badPreference, type Preferences } from './preferences.js';

/** The response to give. */
export interface Choice {
  status: number;
  declared: OperationResponse | undefined;
  /** The media types to try, the best first. */
  offers: Media[];
}

/** Why a status below 400 was refused. Only an API that is all mock may give it, since it breaks the contract. */
export class UndocumentedSuccess {
  constructor(readonly status: number) {}
}

/** The response that the preferences name, or else the first success that suits `Accept`. */
export function chooseResponse(
  document: OpenApiDocument,
  operation: Operation,
  { code, example }: Preferences,
  { request, accepted }: RequestContext,
): Choice {
  const responses = responsesOf(document, operation);
  const statuses = code === undefined ? statusesOf(responses, operation.method) : [code];
  const choices = statuses.map((status) => choiceOf(responses, status, request));
  const [first] = choices;
  if (!first) throw new HttpError(501, 'The operation documents no final response for the mock to give');
  if (!first.declared && responses.length > 0) {
    if (first.status >= 400) throw new HttpError(first.status, 'The request asked the mock for this status');
    const known = responses.map(({ status }) => status).join(', ');
    throw badPreference(
      `The operation has no response ${code}. It has ${known}`,
      new UndocumentedSuccess(first.status),
    );
  }
  if (example !== undefined) return withExample(choices, example);
  const suits = ({ status, offers: [best] }: Choice): boolean =>
    status < 400 && (!best || essenceOf(best.mediaType) === accepted);
  return choices.find(suits) ?? first;
}

/** One status, with its media types in the order that a request likes them. */
export function choiceOf(responses: OperationResponse[], status: number, request: RawRequest): Choice {
  const declared = responseFor(responses, status);
  const essence = (media: Media): string => essenceOf(media.mediaType);
  const all = hasNoBody(status) ? [] : [...(declared?.content ?? [])];
  const rank = (media: Media): number => (isJson(essence(media)) ? 0 : essence(media).includes('*') ? 2 : 1);
  all.sort((a, b) => rank(a) - rank(b));
  const accept = headerOf(request, 'accept');
  const best = negotiate(accept, all.map(essence));
  const liked = all.filter((media) => negotiate(accept, [essence(media)]) !== undefined);
  liked.sort((a, b) => Number(essence(b) === best) - Number(essence(a) === best));
  return { status, declared, offers: liked.length > 0 ? liked : all };
}

/** A status for each response: successes, redirects, `default` where it stands for success, then errors. */
function statusesOf(responses: OperationResponse[], method: string): number[] {
  const stated = responses
    .filter(({ status }) => /^[2-5]/.test(status))
    .map(({ status }) => (status === '3XX' ? 302 : Number(status.replace('XX', '00'))));
  const open = responses.length === 0 || responses.some(({ status }) => status === 'default');
  if (open && !stated.some((status) => status < 400 && status !== 304)) stated.push(200);
  const rank = (status: number): number =>
    status === 201 && method === 'POST' ? 0 : status === 304 ? 399 : status;
  return stated.sort((a, b) => rank(a) - rank(b));
}

function withExample(choices: Choice[], example: string): Choice {
  const namesOf = (media: Media): string[] => Object.keys(media.examples ?? {});
  for (const choice of choices) {
    const offers = choice.offers.filter((media) => namesOf(media).includes(example));
    if (offers.length > 0) return { ...choice, offers };
  }
  const known = new Set(choices.flatMap(({ offers }) => offers.flatMap(namesOf)));
  const listed = [...known].map((name) => JSON.stringify(name)).join(', ');
  const others = known.size > 0 ? `It has ${listed}` : 'It has no named examples';
  throw badPreference(`The response has no example ${JSON.stringify(example)}. ${others}`);
}
