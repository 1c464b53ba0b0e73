import { createApi } from '../../src/entries/index.js';
import { toFetch } from '../../src/entries/fetch.js';
import { readDocument } from '../../src/parse/read-document.js';
import { documentWith, json, ref } from '../serve.js';

/** An API whose one operation takes the schema `It`, with the options of a new project. */
export async function taking(schemas, { openapi = '3.1.0', ...load }: any = {}) {
  const requestBody = { required: true, ...json(ref('It')) };
  const { spec, warnings } = await readDocument(
    documentWith({ requestBody }, { openapi, components: { schemas } }),
    load,
  );
  let received;
  const handlers = { x: ({ body }) => ((received = body), { status: 204 }) };
  const logger = { error() {}, warn() {} };
  const send = toFetch(createApi({ spec, handlers, logger, validate: { undeclaredBody: 'drop' } } as any));
  /** What the handler gets, or `undefined` after a refusal. */
  const receive = async (value) => {
    received = undefined;
    const headers = { 'content-type': 'application/json' };
    const init = { method: 'POST', headers, body: JSON.stringify(value) };
    const { status } = await send(new Request('http://localhost/x', init));
    if (status !== 204 && status !== 400) throw new Error(`The API answered ${status}.`);
    return received;
  };
  return { spec, warnings, receive };
}
