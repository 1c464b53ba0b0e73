import type { ErrorFormatter } from 'openapi-scaffold';
import type { Errors } from './generated/index.js';

/** Gives refusals the document's shape for errors. RealWorld answers bad input with 422. */
export const formatError: ErrorFormatter = ({ status, errors, detail, title }) => {
  const faults = errors?.map((error) => `${error.in}${error.pointer} ${error.message}`);
  const body: Errors = { errors: { body: faults?.length ? faults : [detail ?? title] } };
  return { status: status === 400 ? 422 : status, body, contentType: 'application/json' };
};
