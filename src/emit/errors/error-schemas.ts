import {
  essenceOf,
  isJson,
  operationsOf,
  responseFor,
  responsesOf,
  type Media,
  type OpenApiDocument,
  type Schema,
} from '../../spec/index.js';

/** A JSON body that a document gives its errors. */
export interface ErrorSchema {
  schema: Schema;
  contentType: string;
  /** The statuses that it is for. Empty for the one that serves all the others. */
  statuses: number[];
}

/** The statuses of the runtime's own error responses and of its error classes. */
const ERROR_STATUSES = [400, 401, 403, 404, 405, 406, 409, 413, 415, 422, 429, 500, 501];

/**
 * The schema that the document's errors use most, then those that single statuses prefer.
 * Empty if no error has a JSON body that `usable` accepts.
 */
export function errorSchemasOf(
  document: OpenApiDocument,
  usable: (schema: Schema) => boolean,
): ErrorSchema[] {
  const known = new Map<string, ErrorSchema>();
  const bodyOf = (content: Media[]): ErrorSchema | undefined => {
    const media = content.find(
      ({ mediaType }) => /\*\/\*|^application\/\*$/.test(mediaType) || isJson(essenceOf(mediaType)),
    );
    if (media?.schema === undefined || !usable(media.schema)) return undefined;
    const contentType = media.mediaType.includes('*') ? 'application/json' : essenceOf(media.mediaType);
    const { schema } = media;
    const key = contentType + JSON.stringify(typeof schema === 'object' ? (schema.$ref ?? schema) : schema);
    if (!known.has(key)) known.set(key, { schema, contentType, statuses: [] });
    return known.get(key);
  };
  const operations = operationsOf(document).map((operation) => {
    const responses = responsesOf(document, operation);
    // Where nothing else describes success, `default` does.
    if (responses.every(({ status }) => status === 'default')) return [];
    return responses
      .filter(({ status }) => /^[45]|^default$/.test(status))
      .map(({ status, content }) => ({ status, body: bodyOf(content) }));
  });

  // A schema for a range or for `default` counts once for each status that it covers.
  const uses = ERROR_STATUSES.map((status) =>
    operations.map((responses) => responseFor(responses, status)?.body),
  );
  const general = commonest(uses.flat()) ?? commonest(operations.flat().map(({ body }) => body));
  if (!general) return [];
  const special = new Set<ErrorSchema>();
  ERROR_STATUSES.forEach((status, index) => {
    const preferred = commonest(uses[index] ?? []);
    if (!preferred || preferred === general) return;
    preferred.statuses.push(status);
    special.add(preferred);
  });
  return [general, ...special];
}

function commonest<T>(values: (T | undefined)[]): T | undefined {
  const counts = new Map<T, number>();
  for (const value of values) if (value !== undefined) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}
