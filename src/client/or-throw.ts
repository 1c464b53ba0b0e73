interface Answer {
  status: number;
  body?: unknown;
}

type Method = (...given: never[]) => Promise<Answer>;
type StatusIn<Status, Digit extends string> = Status extends number
  ? number extends Status
    ? Status
    : `${Status}` extends `${Digit}${string}`
      ? Status
      : never
  : never;
type Among<R, Digit extends string> = R extends Answer
  ? [StatusIn<R['status'], Digit>] extends [never]
    ? never
    : R
  : never;
// `default` stands for a success only where no other response does.
type Success<R> = [Exclude<Among<R, '2'>, Among<R, '4'>>] extends [never]
  ? Among<R, '2'>
  : Exclude<Among<R, '2'>, Among<R, '4'>>;

const origins = /* @__PURE__ */ new WeakMap<object, [method: unknown, route: string]>();

/** Notes which method gave a response. */
export function givenBy(method: unknown, route: string, response: object): object {
  origins.set(response, [method, route]);
  return response;
}

/** What `orThrow` throws for a response that is no success. */
export class ResponseError<R extends Answer = Answer> extends Error {
  override readonly name = 'ResponseError';

  constructor(readonly response: R) {
    super(`${origins.get(response)?.[1] ?? 'The server'} answered ${response.status}.`);
  }
}

/** Whether an error came from a client's method. Its `response` then has the types of that operation's errors. */
export function isErrorOf<M extends Method>(
  method: M,
  error: unknown,
): error is ResponseError<Among<Awaited<ReturnType<M>>, '3' | '4' | '5'>> {
  return error instanceof ResponseError && origins.get(error.response as object)?.[0] === method;
}

/**
 * The body of a call's 2xx. Any other response is thrown as a `ResponseError`.
 * @example
 * const pet = await orThrow(client.getPet({ path: { petId: 1 } }));
 */
export async function orThrow<R extends Answer>(call: Promise<R>): Promise<Success<R>['body']> {
  const response = await call;
  if (response.status < 200 || response.status > 299) throw new ResponseError(response);
  return response.body as Success<R>['body'];
}
