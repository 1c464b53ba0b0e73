import {
  operationsOf,
  resolve,
  withoutLabel,
  type CallbackObject,
  type OpenApiDocument,
  type Operation,
} from '../../spec/index.js';
import { allocate, type GivenNames, type NameRequest } from './allocate.js';
import { EarlierNames } from './earlier-names.js';
import { plainId, resourcePath } from './framework-ids.js';
import { camelCase, methodName, wordsOf } from './identifier.js';

/** An operation and its name, which no other operation of the document has. It is safe as a method name. */
export interface NamedOperation extends NameRequest {
  operation: Operation;
  /** A webhook or a callback: the API sends the request. */
  outgoing: boolean;
}

/** Names the document's operations, then its webhooks and callbacks. */
export function nameOperations(
  document: OpenApiDocument,
  previous: GivenNames | undefined,
): { operations: NamedOperation[]; given: GivenNames } {
  const earlier = new EarlierNames(previous);
  const served = operationsOf(document).map((operation): NamedOperation => {
    const long = nameRequestOf(operation, routeWords(operation));
    const path = resourcePath(operation.path);
    const wanted = methodName(camelCase(plainId(operation)) || camelCase(routeWords({ ...operation, path })));
    return wanted === long.wanted || earlier.has(long) ? long : { ...long, wanted, otherwise: long.wanted };
  });
  const webhooks = operationsOf(document, document.webhooks ?? {}).map((operation) =>
    nameRequestOf(operation, `${operation.path} webhook`, 'webhook'),
  );
  const shared = Object.entries(document.components?.callbacks ?? {}).flatMap(([name, callback]) =>
    callbackNameRequests(document, name, resolve<CallbackObject>(document, callback), 'components'),
  );
  const inline = [...served, ...webhooks].flatMap(({ operation, wanted, location }) =>
    Object.entries(operation.object.callbacks ?? {}).flatMap(([name, callback]) =>
      typeof callback.$ref === 'string' && callback.$ref.startsWith('#/components/callbacks/')
        ? []
        : callbackNameRequests(
            document,
            `${wanted} ${name}`,
            resolve<CallbackObject>(document, callback),
            location,
          ),
    ),
  );
  const operations = [...served, ...webhooks, ...shared, ...inline];
  return { operations, given: allocate(operations, earlier.following(operations)) };
}

/** The name that the types of an operation start with. */
export function typePrefix({ name }: NamedOperation): string {
  return name.replace(/^./u, (first) => first.toUpperCase());
}

function callbackNameRequests(
  document: OpenApiDocument,
  name: string,
  callback: CallbackObject,
  parent: string | undefined,
): NamedOperation[] {
  const words = /callback$/i.test(name) ? name : `${name} callback`;
  return operationsOf(document, callback).map((one) =>
    nameRequestOf(one, words, `callback ${name} of ${parent}`),
  );
}

function nameRequestOf(operation: Operation, fallback: string, sentAs?: string): NamedOperation {
  const id = operation.object.operationId ?? '';
  const wanted = methodName(camelCase(id) || camelCase(fallback));
  const route = `${operation.method} ${operation.path}`;
  return {
    operation,
    outgoing: sentAs !== undefined,
    wanted,
    owner: id || 'route',
    location: sentAs === undefined ? route : `${sentAs} ${route}`,
    rank: sentAs !== undefined ? 4 : id === wanted ? 1 : id ? 2 : 3,
    name: '',
  };
}

/** `GET /pets/{petId}` as `get pets by petId`. */
function routeWords({ method, path }: Operation): string {
  const words = wordsOf(withoutLabel(path).replaceAll('{', ' by ') + path.slice(withoutLabel(path).length));
  return `${method.toLowerCase()} ${words.join(' ') || 'root'}`;
}
