import { Samples } from '../../../src/contract/samples/samples.js';
import { loadSpec } from '../../../src/entries/parse.js';
import { encodeRequest } from '../../../src/wire/request/request-writer.js';
import { createApi } from '../../../src/entries/index.js';
import { operationsOf, responsesOf } from '../../../src/spec/operation.js';
import { documentWith, json } from '../../serve.js';

export { take } from '../../../src/contract/samples/sequence.js';

/** The samples of a document's first operation. `send` gives the status that the real runtime answers with. */
export async function sampling(document, options = {}) {
  const spec = await loadSpec(document);
  const samples = new Samples(spec, options);
  const operations = operationsOf(spec.document);
  const [operation] = operations;
  const handlers = Object.fromEntries(
    operations.map(({ id }) => [id, () => ({ status: id === operation.id ? 204 : 418 })]),
  );
  const { formats, keywords } = options as any;
  const api = createApi({ spec, handlers, formats, keywords, validate: { responses: false } });
  const send = async (values) => {
    const { method, target, headers, body } = encodeRequest(
      spec.document,
      samples.validators.request.shapes,
      operation,
      values,
    );
    const bytes = body === undefined ? undefined : Buffer.from(await new Response(body).arrayBuffer());
    const signal = new AbortController().signal;
    return (await api.handle({ method, url: target, headers, body: bytes, signal })).status;
  };
  const [response] = responsesOf(spec.document, operation);
  return { samples, operation, send, response };
}

/** The same for an operation that takes a JSON body. */
export const samplingBody = (schema, { schemas = {}, ...options }: any = {}) =>
  sampling(
    documentWith({ requestBody: { required: true, ...json(schema) } }, { components: { schemas } }),
    options,
  );
