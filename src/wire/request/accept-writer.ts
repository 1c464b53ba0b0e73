import { essenceOf, isJson, type OperationResponse } from '../../spec/index.js';

/** The `Accept` for some responses: the success's JSON, else its first media type, and then all the others. */
export function acceptOf(responses: readonly OperationResponse[]): string | undefined {
  const typesOf = (among: readonly OperationResponse[]): string[] =>
    among
      .flatMap(({ content }) => content.map(({ mediaType }) => essenceOf(mediaType)))
      .filter((type) => /^[\w*.+-]+\/[\w*.+-]+$/.test(type));
  const successes = typesOf(
    responses.filter(({ status }) => !/^[45]/.test(status)).sort((a, b) => a.status.localeCompare(b.status)),
  );
  const best = successes.find(isJson) ?? successes[0] ?? typesOf(responses)[0];
  const others = new Set(typesOf(responses).filter((type) => type !== best));
  return best && [best, ...[...others].map((type) => `${type};q=0.9`)].join(', ');
}
