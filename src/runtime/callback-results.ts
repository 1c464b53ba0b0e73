import { kindOf } from '../spec/index.js';
import {
  holdErrors,
  release,
  withPlainHeaders,
  type HandlerResponse,
  type ValueError,
} from '../wire/index.js';
import type { Warnings } from './warnings.js';

const RESPONSE_KEYS = ['status', 'body', 'contentType', 'headers', 'cookies'];
const MAY_REFUSE = /\b(?:return|throw|native code)\b/;

/** Makes the function that lets only a response through from a handler. An error that it returns counts as thrown. */
export function responseCheck(owner: string, warnings: Warnings): (returned: unknown) => HandlerResponse {
  return (returned) => {
    if (returned instanceof Error) throw returned;
    // A Response of Fetch has its body as bytes already, which no check could see into.
    const status = (
      'bodyUsed' in Object(returned) ? undefined : (returned as HandlerResponse | undefined)?.status
    ) as number;
    if (!Number.isInteger(status) || status < 200 || status > 599) {
      release(returned);
      const what = typeof status === 'number' ? `the status ${status}` : kindOf(returned);
      throw new TypeError(
        `${owner} returned ${what}. A handler must return { status, body }, with a status from 200 to 599, as in: return { status: 200, body: value }.`,
      );
    }
    reportUnsentKeys(returned as object, RESPONSE_KEYS, owner, warnings);
    return held(returned as HandlerResponse);
  };
}

/** A handler's response, for code of the user's that may hold it for a while. */
export function held(response: HandlerResponse): HandlerResponse {
  holdErrors(response?.body);
  return withPlainHeaders(response);
}

/** Tells of each key that some code of the user's gave for an answer, and that nothing reads. Those that are also in `ours` were copied from that. */
export function reportUnsentKeys(
  given: object,
  known: readonly string[],
  owner: string,
  warnings: Warnings,
  ours: object = {},
): void {
  for (const key of Object.keys(given)) {
    if (!known.includes(key) && !(key in ours))
      warnings.once(`${owner} gave ${JSON.stringify(key)}, and it was not sent. Use ${known.join(', ')}.`);
  }
}

/** Says which checks of `validate.custom` have no way to refuse. It reads their source, since no result is a pass. */
export function idleChecks(checks: Record<string, unknown>): string[] {
  return Object.entries(checks)
    .filter(([, check]) => String(check).endsWith('}') && !MAY_REFUSE.test(String(check)))
    .map(
      ([id]) => `validate.custom.${id} returns nothing, which counts as valid. Return its list of errors.`,
    );
}

/** The errors that a check of `validate.custom` returned. Throws on a result that could have meant either yes or no. */
export function customErrors(returned: unknown, operationId: string): ValueError[] {
  if (returned === undefined || returned === null) return [];
  if (returned instanceof Error) throw returned;
  if (Array.isArray(returned)) return returned as ValueError[];
  throw new TypeError(
    `validate.custom.${operationId} returned ${kindOf(returned)}. Return a list of { in, pointer, message }, which is empty for a valid request.`,
  );
}
