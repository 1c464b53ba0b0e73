import {
  operationsOf,
  Outline,
  parametersOf,
  pointerKeys,
  requestBodyOf,
  responsesOf,
  Shapes,
  templateNames,
  valueAt,
  type Media,
  type OpenApiDocument,
  type Operation,
  type OperationResponse,
} from '../../spec/index.js';
import { findKeys, idNamesOf, isId, normalizedName, outlineTree, valueTree } from './id-names.js';
import { evaluate, headerIn, linksOf, percentDecoded, type Exchange } from './links.js';
import { nounOf, routeKey, Routes, type Item } from './routes.js';

/** A kind of resource: the operation that creates one, and those that act on it. It has `read`, `remove` or both. */
export interface Resource {
  create: Operation;
  list?: Operation;
  read?: Operation;
  update: Operation[];
  remove?: Operation;
  /** The path parameter that names one resource. */
  parameter: string;
  /** How many of the create's path parameters the item's path has too. */
  parents: number;
  /** Whether a deleted resource may still be read: the schema of `read` has a flag such as `deleted`. */
  lingers: boolean;
  /** The id of the resource that an exchange with `create` made, or `undefined` if it shows none. */
  idOf(exchange: Exchange): unknown;
  /** The names under which a resource may hold its id, a link's first. */
  idPaths: string[][];
  /** The `path` of a request to `target`, from that of the create. Parents go by position, as names may differ. */
  pathFor(
    target: Operation,
    created: Record<string, unknown> | undefined,
    id: unknown,
  ): Record<string, unknown>;
}

interface Context {
  document: OpenApiDocument;
  routes: Routes;
  requests: Shapes;
  responses: Shapes;
}

const ACTION =
  /^(?:search|query|find|lookup|filter|list|count|(?:log|sign)(?:in|out|on)|auth|authenticate|authorize|validate|verify|check|preview|test|batch|bulk|rpc|graphql|delete|remove|cancel|update|refresh|revoke)$/;
const TOMBSTONE = /^(?:is)?(?:deleted|archived|trashed)(?:at|on)?$/;

/** The resources that links state, or that paths and names leave little doubt of. */
export function resourcesOf(document: OpenApiDocument): Resource[] {
  const operations = operationsOf(document);
  const context: Context = {
    document,
    routes: new Routes(operations),
    requests: new Shapes(document, 'request'),
    responses: new Shapes(document, 'response'),
  };
  const posts = operations.filter((one) => context.routes.operation('POST', routeKey(one.path)) === one);
  const taken = new Set<Item['route']>();
  const resources: Resource[] = [];
  const add = (create: Operation, item: Item, expression: string | undefined): void => {
    const resource = taken.has(item.route) ? undefined : resourceOf(context, create, item, expression);
    if (!resource) return;
    resources.push(resource);
    taken.add(item.route);
  };
  const elsewhere: Operation[] = [];
  for (const create of posts) {
    const item = context.routes.itemUnder(create.path);
    const link = item && linkedItems(context, create).find((one) => one.item.route === item.route);
    if (item && (link || looksLikeCreate(context, create, item))) add(create, item, link?.expression);
    else elsewhere.push(create);
  }
  for (const create of elsewhere) {
    // A link may as well lead to the resource's owner, so away from the collection it must carry the resource's own id.
    const link = linkedItems(context, create).find(
      ({ item, expression, status }) =>
        status === '201' &&
        templateNames(pathOf(item)).length === templateNames(create.path).length + 1 &&
        /^\$response\.body#(?:\/data)?\/(?:id|uuid|slug)$/.test(expression),
    );
    const shallow = context.routes.shallowItemOf(create.path);
    if (link) add(create, link.item, link.expression);
    else if (
      shallow &&
      successesOf(document, create).some(({ status }) => status === '201') &&
      looksLikeCreate(context, create, shallow)
    )
      add(create, shallow, undefined);
  }
  return resources;
}

function resourceOf(
  context: Context,
  create: Operation,
  item: Item,
  expression?: string,
): Resource | undefined {
  const { document, routes, requests } = context;
  const on = (method: string): Operation | undefined => {
    const operation = item.route.get(method);
    const usable = operation && templateNames(operation.path).at(-1) === item.parameter;
    return usable && !isDeferred(document, operation) ? operation : undefined;
  };
  const [read, remove] = [on('GET'), on('DELETE')];
  const named = read ?? remove;
  if (!named) return undefined;
  const parameter = parametersOf(document, named).find(
    (one) => one.in === 'path' && one.name === item.parameter,
  );
  const wanted = new Outline(requests, requests.of(parameter?.schema));
  const names = idNamesOf(item.collection, item.parameter);
  const pointer = /^\$response\.body#(\/.*)$/s.exec(expression ?? '')?.[1];
  const paths = [...(pointer ? [pointerKeys(pointer).map(normalizedName)] : []), ...names.all];
  const valueIn = (body: unknown, among: string[][]): unknown => {
    const keys = findKeys(valueTree(body), among);
    return keys && valueAt(body, keys);
  };
  const shown = read ? outlinesOf(context.responses, successesOf(document, read)) : [];
  if (expression === undefined && shown.some((outline) => isListOf(outline, paths))) return undefined;
  const parents = templateNames(named.path).length - 1;
  return {
    create,
    parents,
    list: routes.operation('GET', item.collection) ?? routes.operation('GET', routeKey(create.path)),
    read,
    update: ['PUT', 'PATCH', 'POST'].flatMap((method) => on(method) ?? []),
    remove,
    parameter: item.parameter,
    lingers: shown.some((outline) => [...outline.names].some((name) => TOMBSTONE.test(normalizedName(name)))),
    idPaths: paths,
    idOf(exchange) {
      const { status, headers, body } = exchange.response;
      if (status < 200 || status > 299 || status === 202) return undefined;
      const found =
        expression === undefined
          ? [
              idInLocation(headerIn(headers, 'location'), named.path),
              valueIn(body, names.all),
              valueIn(exchange.request.body, names.stated),
            ]
          : [evaluate(expression, create, exchange)];
      return found.map((id) => asParameter(id, wanted)).find((id) => id !== undefined);
    },
    pathFor(target, created, id) {
      const values = templateNames(create.path).map((name) => valueAt(created, [name]));
      if (routeKey(target.path) !== routeKey(create.path)) values.splice(parents, Infinity, id);
      return Object.fromEntries(templateNames(target.path).map((name, index) => [name, values[index]]));
    },
  };
}

/** A POST beside an item path creates only if it is no action, and something says where the new id is. */
function looksLikeCreate(context: Context, create: Operation, item: Item): boolean {
  const { document, requests, responses } = context;
  const noun = nounOf(create.path);
  if (noun === '' || noun.includes(':') || isDeferred(document, create)) return false;
  const successes = successesOf(document, create);
  const answers = outlinesOf(responses, successes);
  if (successes.some(({ status }) => status === '201')) return !answers.some((one) => one.has('array'));
  const verb = /^[a-zA-Z][a-z]*/.exec(create.object.operationId ?? '')?.[0] ?? '';
  if ([noun, verb].some((word) => ACTION.test(normalizedName(word)))) return false;
  if (answers.some((one) => one.has('array'))) return false;

  const names = idNamesOf(item.collection, item.parameter);
  const sent = outlinesOf(requests, [requestBodyOf(document, create) ?? { content: [] }]);
  return (
    successes.some(({ headers }) => headers.some(({ key }) => key === 'location')) ||
    answers.some((outline) => findKeys(outlineTree(outline), names.all)) ||
    sent.some((outline) => findKeys(outlineTree(outline), names.stated))
  );
}

/** `GET /things/{group}` looks like the read of one resource, but answers with many. */
function isListOf(outline: Outline, idPaths: string[][]): boolean {
  const hasId = (one: Outline): boolean => findKeys(outlineTree(one), idPaths) !== undefined;
  const holdsInstances = (one: Outline): boolean => one.has('array') && hasId(one.item());
  if (outline.has('array')) return holdsInstances(outline);
  return !hasId(outline) && [...outline.names].some((name) => holdsInstances(outline.property(name)));
}

function linkedItems(
  { document, routes }: Context,
  create: Operation,
): { item: Item; expression: string; status: string }[] {
  return successesOf(document, create).flatMap((response) =>
    linksOf(document, response).flatMap(({ link, target }) => {
      const item = routes.itemAt(target.path);
      const given = (name: string): unknown => valueAt(link.parameters, [name]);
      const expression = item && (given(item.parameter) ?? given(`path.${item.parameter}`));
      const dynamic = typeof expression === 'string' && /\$(?:response\.|request\.body)/.test(expression);
      return item && dynamic ? [{ item, expression, status: response.status }] : [];
    }),
  );
}

function successesOf(document: OpenApiDocument, operation: Operation): OperationResponse[] {
  return responsesOf(document, operation).filter(({ status }) => status.startsWith('2'));
}

/** What a 202 accepts has not happened yet. */
function isDeferred(document: OpenApiDocument, operation: Operation): boolean {
  const successes = successesOf(document, operation);
  return successes.length > 0 && successes.every(({ status }) => status === '202');
}

function outlinesOf(shapes: Shapes, messages: { content: Media[] }[]): Outline[] {
  return messages.flatMap(({ content }) =>
    content.map(({ schema }) => new Outline(shapes, shapes.of(schema))),
  );
}

function pathOf({ route }: Item): string {
  return [...route.values()][0]?.path ?? '';
}

/** The last segment of a `Location` whose segment before it is the item path's. */
function idInLocation(location: unknown, itemPath: string): string | undefined {
  if (typeof location !== 'string') return undefined;
  const tail = (path: string): string[] =>
    path
      .replace(/\/?(?:[?#].*)?$/s, '')
      .split('/')
      .slice(-2);
  const [[above, last], [wanted, template]] = [tail(location), tail(itemPath)];
  if (last === undefined || above !== wanted) return undefined;
  return percentDecoded(template?.endsWith('.json') ? last.replace(/\.json$/, '') : last);
}

/** An id in the type that its parameter takes. */
function asParameter(id: unknown, wanted: Outline): unknown {
  if (!isId(id)) return undefined;
  if (!wanted.types) return id;
  if (typeof id !== 'string') return wanted.has('integer') ? id : String(id);
  if (wanted.has('string')) return id;
  if (!/^-?\d+$/.test(id)) return undefined;
  return Number.isSafeInteger(Number(id)) ? Number(id) : BigInt(id);
}
