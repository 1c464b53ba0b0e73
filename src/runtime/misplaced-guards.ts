import type { HandlerResponse } from '../wire/index.js';
import { warnOnce } from './exchange.js';
import type { HandlerRequest, HandlerWrapper, RequestContext } from './handler.js';

const REFUSES = /Forbidden|Unauthorized|\b40[13]\b|\b(?:require|assert|ensure|authori[sz]e|check)[A-Z]\w*\(/;

/** Whether a function's source shows it to be a guard. */
export function seemsToRefuse(code: unknown): boolean {
  return REFUSES.test(String(code));
}

/** Tells of a success that middleware gave by itself, as a cache does, in front of code whose source shows a guard. */
export function reportSkippedGuard(inner: readonly unknown[], context: RequestContext): void {
  if (inner.some(seemsToRefuse))
    warnOnce(
      context,
      `Middleware answered ${context.operation.id} with a success, so a guard inside it did not run. List the guard first, or move the middleware inside it.`,
    );
}

/** Calls a wrapper, and tells if it gets round the guards inside it or refuses too late. */
export async function watchingWrapper(
  wrappers: readonly HandlerWrapper[],
  index: number,
  request: HandlerRequest,
  next: (argument?: unknown) => Promise<HandlerResponse>,
): Promise<HandlerResponse | void> {
  let [hasPassed, hasRun] = [false, false];
  const watched = (argument?: unknown): Promise<HandlerResponse> => {
    hasPassed = true;
    const passed = next(argument);
    passed.then(
      (response) => void (hasRun ||= response?.status < 400),
      () => {},
    );
    return passed;
  };
  const response = await watchingRefusal(
    () => wrappers[index]?.(request, watched),
    request,
    () => hasRun && 'An aroundHandler',
  );
  if (!hasPassed && response && response.status < 300)
    reportSkippedGuard(wrappers.slice(index + 1), request.context);
  return response;
}

/** Runs code, and tells of its 401 or 403, thrown or returned, if `who` names it: the handler has made its changes by then. */
export async function watchingRefusal<Outcome>(
  run: () => Outcome,
  { context }: HandlerRequest,
  who: () => string | false,
): Promise<Awaited<Outcome>> {
  let outcome: unknown;
  try {
    return (outcome = await run());
  } catch (error) {
    throw (outcome = error);
  } finally {
    const { status, statusCode = status } = Object(outcome) as Record<string, unknown>;
    if ((statusCode === 401 || statusCode === 403) && !/^(?:GET|HEAD)$/.test(context.request.method) && who())
      warnOnce(context, `${who()} refused a caller when the handler had run. Check first.`);
  }
}
