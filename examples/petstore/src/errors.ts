import type { ErrorFormatter, Problem } from 'openapi-scaffold';
import type { Error as ErrorSchema } from './generated/index.js';

/** Gives refusals and thrown `HttpError`s the shape that the document has for errors. The status stays. */
export const formatError: ErrorFormatter = (problem) => {
  const body: ErrorSchema = {
    status: problem.status,
    message: problem.detail ?? problem.title,
    errors: faultsOf(problem).map((fault) => ({ field: fault.place, message: fault.message })),
  };
  return { body, contentType: 'application/json' };
};

/** Each bad value, as in "query/limit must be at most 100", or else what the problem says. */
function faultsOf({ errors, detail, title }: Problem): { place: string; message: string }[] {
  if (!errors?.length) return [{ place: 'request', message: detail ?? title }];
  return errors.map((error) => {
    const place = error.in + error.pointer;
    return { place, message: `${place} ${error.message}` };
  });
}
