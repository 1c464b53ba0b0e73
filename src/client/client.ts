import { toFetch } from '../hosts/index.js';
import {
  aFunction,
  anObject,
  anything,
  aString,
  checkOptions,
  essenceOf,
  getOwn,
  hasNoBody,
  isJson,
  lookUp,
  mapValues,
  mediaFor,
  operationsOf,
  PARAMETER_GROUPS,
  parametersOf,
  resolve,
  responseFor,
  responsesOf,
  Shapes,
  type Operation,
  type Rules,
  type SecuritySchemeObject,
  type Shape,
  type ShapeSource,
  type Spec,
} from '../spec/index.js';
import {
  acceptOf,
  addCredential,
  encodeRequest,
  ResponseDecoder,
  typedText,
  type RequestValues,
  type TypedText,
  type WireRequest,
} from '../wire/index.js';
import { givenBy } from './or-throw.js';
import type { CallOptions, ClientOptions } from './types.js';

/** An answer whose status or media type the document does not have, so that no type describes it. */
export class UndocumentedResponse extends Error {
  override readonly name = 'UndocumentedResponse';

  constructor(
    operationId: string,
    readonly status: number,
    readonly headers: Headers,
    readonly text: string,
  ) {
    super(
      `${operationId} answered ${status} with ${headers.get('content-type') ?? 'no body'}, which the document does not have.`,
    );
  }
}

const RULES: Rules<ClientOptions> = {
  baseUrl: aString,
  api: anObject,
  credentials: anObject,
  headers: anything,
  fetch: aFunction,
};

/** Makes a client from any spec, and from method names and their routes. Use the generated `createClient` where there is one. */
export function bindClient<Client>(
  spec: Spec,
  routes: Record<string, string>,
  options: ClientOptions,
): Client {
  const decoder = new ResponseDecoder(spec, new Shapes(spec.document, 'response'), typedText);
  return clientOf(spec, routes, options, new Shapes(spec.document, 'request'), decoder);
}

/** Only for generated code, which passes it to `bindShapedClient` where a response has text that is no string. */
export const textDecoder: unknown = typedText;

/** Only for generated code, whose spec has shapes for schemas. Use its `createClient`. */
export function bindShapedClient<Client>(
  spec: Spec,
  routes: Record<string, string>,
  options: ClientOptions,
  typed?: unknown,
): Client {
  const shapes: ShapeSource = {
    of: (schema = true) => schema,
    target: ({ $ref }) => $ref === undefined || (lookUp(spec.document, $ref) as Shape),
  };
  return clientOf(spec, routes, options, shapes, new ResponseDecoder(spec, shapes, typed as TypedText));
}

function clientOf<Client>(
  spec: Spec,
  routes: Record<string, string>,
  options: ClientOptions,
  requestShapes: ShapeSource,
  decoder: ResponseDecoder,
): Client {
  checkOptions(options, RULES, 'createClient()');
  const { document } = spec;
  requireSchemes(document, options);
  const { api, baseUrl = api && `http://localhost${api.basePath}` } = options;
  if (baseUrl === undefined)
    throw new TypeError('createClient needs a baseUrl, or an api to call in process.');
  const send = api ? toFetch(api) : (options.fetch ?? ((request: Request) => fetch(request)));
  const operations = new Map(operationsOf(document).map((one) => [`${one.method} ${one.path}`, one]));

  const call = async (operation: Operation, values: RequestValues, extra: CallOptions): Promise<object> => {
    const wire = encodeRequest(
      document,
      requestShapes,
      operation,
      withoutNulls(spec, operation, values),
      api !== undefined,
    );
    await authorize(spec, operation, wire, options);
    if (Object(extra).timeout && !extra.signal)
      throw new TypeError('A call has no option timeout. Use signal.');
    const headers = new Headers();
    for (const given of [options.headers, wire.headers, extra.headers])
      for (const [name, value] of Symbol.iterator in Object(given)
        ? new Headers(given)
        : Object.entries(given ?? {}))
        if (value !== undefined && value !== null) headers.set(name, value);
    const accept = extra.accept ?? headers.get('accept') ?? acceptOf(responsesOf(document, operation));
    if (accept) headers.set('accept', accept);
    const init = {
      method: wire.method,
      headers,
      body: wire.body,
      signal: extra.signal,
      duplex: 'half' as const,
    };
    // A browser follows redirects whatever it is told; elsewhere a documented one is an answer like any other.
    const documentsRedirect = Object.keys(operation.object.responses ?? {}).some((status) =>
      /^3(?!04)/.test(status),
    );
    const redirect = documentsRedirect && !('document' in globalThis) ? 'manual' : 'follow';
    const response = await send(
      new Request(baseUrl.replace(/\/+$/, '') + wire.target, { ...init, redirect }),
    );
    return read(spec, decoder, operation, response);
  };
  return mapValues(routes, (route) => {
    const method = async (values: RequestValues = {}, extra: CallOptions = {}): Promise<object> =>
      givenBy(method, route, await call(operations.get(route) as Operation, values, extra));
    return method;
  }) as Client;
}

/** One table of credentials may serve several clients, so only a scheme's name with other capitals is refused. */
function requireSchemes({ components }: Spec['document'], { credentials }: ClientOptions): void {
  const given = Object.keys(credentials ?? {});
  for (const name of Object.keys(components?.securitySchemes ?? {}))
    if (!given.includes(name) && given.some((one) => one.toLowerCase() === name.toLowerCase()))
      throw new TypeError(`A name in credentials must be spelled "${name}".`);
}

/** Only JSON can say null. In any other optional parameter, it would arrive as a text. */
function withoutNulls({ document }: Spec, operation: Operation, values: RequestValues): RequestValues {
  return parametersOf(document, operation).reduce((kept, { in: location, key, media, required }) => {
    const group = PARAMETER_GROUPS[location];
    return media || required || kept[group]?.[key] !== null
      ? kept
      : { ...kept, [group]: { ...kept[group], [key]: undefined } };
  }, values);
}

/** Sends the credentials of the first requirement that the client can meet, and no others. */
async function authorize(
  { document }: Spec,
  operation: Operation,
  wire: WireRequest,
  { credentials }: ClientOptions,
): Promise<void> {
  for (const names of operation.security.map(Object.keys)) {
    const given = await Promise.all(
      names.map((name) => getOwn(credentials, name)).map((one) => (typeof one === 'function' ? one() : one)),
    );
    if (names.length === 0 || given.some((one) => !one && one !== '')) continue;
    for (const [index, name] of names.entries()) {
      const scheme = getOwn(document.components?.securitySchemes, name);
      if (scheme) addCredential(wire, resolve<SecuritySchemeObject>(document, scheme), given[index] ?? '');
    }
    return;
  }
}

async function read(
  { document }: Spec,
  decoder: ResponseDecoder,
  operation: Operation,
  response: Response,
): Promise<object> {
  const { status } = response;
  const responses = responsesOf(document, operation);
  const declared = responseFor(responses, status);
  const mediaType = response.headers.get('content-type') ?? undefined;
  const headers = decoder.headers(response, declared);
  if ((declared || responses.length === 0) && (hasNoBody(status) || operation.method === 'HEAD')) {
    await response.body?.cancel();
    return { status, headers, body: undefined };
  }
  if (declared?.content.length === 0)
    return { status, headers, body: await undocumentedBody(response, essenceOf(mediaType ?? '')) };
  const media =
    responses.length === 0
      ? { mediaType: mediaType ?? 'text/plain' }
      : declared && mediaFor(declared.content, mediaType);
  if (!media) throw new UndocumentedResponse(operation.id, status, response.headers, await response.text());
  return {
    status,
    headers,
    contentType: essenceOf(mediaType ?? media.mediaType),
    body: await decoder.body(response, media),
  };
}

/** Generated documents often leave out a body that their server sends. */
async function undocumentedBody(response: Response, essence: string): Promise<unknown> {
  if (essence === 'text/event-stream') return response.body;
  const blob = await response.blob();
  if (blob.size === 0) return undefined;
  if (!isJson(essence) && !essence.startsWith('text/')) return blob;
  const text = await blob.text();
  try {
    return isJson(essence) ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}
