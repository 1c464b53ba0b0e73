import { passingThrough, type MiddlewareObject } from '../runtime/index.js';
import { aSyncFunction, checkOptions, must } from '../spec/index.js';
import { HTTP_TOKEN } from '../wire/index.js';

// An id goes into logs and headers, so one from outside is kept only if it is plain and short.
const PLAIN = /^[\w.:=+/-]{1,200}$/;

/** Sets `context.requestId` and a response header: the caller's id if it sent a plain one, else a UUID. */
export function requestId(options: { header?: string; generate?: () => string } = {}): MiddlewareObject {
  const rules = {
    header: must("a header's name", (value) => typeof value === 'string' && HTTP_TOKEN.test(value)),
    generate: aSyncFunction,
  };
  const { header = 'X-Request-Id', generate = () => crypto.randomUUID() } = checkOptions(
    options,
    rules,
    'requestId()',
  );
  const name = header.toLowerCase();
  const described = {
    [header]: { description: 'Names this request in the logs.', schema: { type: 'string' as const } },
  };
  return {
    document: { requestHeaders: described, responseHeaders: described },
    handle: passingThrough(function requestId(context, next) {
      const sent = context.header(name);
      context.requestId = sent !== undefined && PLAIN.test(sent) ? sent : generate();
      context.setHeader(name, context.requestId);
      return next();
    }),
  };
}
