import type { Exchange } from '../exchange.js';
import type { Handler, HandlerRequest, HandlerResponse, Respond } from '../handler.js';
import type { ParameterNote } from './notes.js';

type Callable = (...parameters: unknown[]) => unknown;

/**
 * A handler that calls a user's function with what its parameter decorators pick. A parameter with no decorator
 * gets the request if it is the first, and a plain function's second is the `Respond` callback.
 */
export function invoking(
  target: Callable,
  self: object | undefined,
  parameters: readonly (ParameterNote | undefined)[],
): Handler {
  const callsBack =
    parameters.length > 0 ? parameters.some((note) => note?.answers) : !self && target.length > 1;
  if (parameters.length === 0 && !callsBack) return target.bind(self) as Handler;

  const call = async (
    request: HandlerRequest,
    respond: Respond,
    fail: (error: unknown) => void,
  ): Promise<unknown> => {
    if (parameters.length === 0) return target(request, respond);
    const values: unknown[] = [];
    for (const [index, note] of parameters.entries()) {
      if (note?.token) values.push((await (request.context as Exchange).dependency(note.token)).value);
      else values.push(note ? note.pick?.(request, respond, fail) : index === 0 ? request : undefined);
    }
    return target.apply(self, values);
  };
  return (request) =>
    new Promise<HandlerResponse>((resolve, reject) => {
      let answered = false;
      const respond: Respond = (response) => {
        answered = true;
        resolve(response);
      };
      const fail = (error: unknown): void =>
        answered
          ? request.context.log.error({ err: error }, 'A handler failed after it had answered')
          : reject(error);
      call(request, respond, fail).then((returned) => {
        if (!callsBack || typeof (returned as HandlerResponse | undefined)?.status === 'number')
          return resolve(returned as HandlerResponse);
        // A callback that never comes must not hold the request's dependencies after the client has left.
        const { signal } = request.context;
        if (signal.aborted) reject(signal.reason);
        else if (!answered) signal.addEventListener('abort', () => reject(signal.reason), { once: true });
      }, fail);
    });
}
