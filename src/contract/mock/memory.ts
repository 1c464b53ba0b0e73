import {
  essenceOf,
  operationsOf,
  Outline,
  parametersOf,
  requestBodyOf,
  responsesOf,
  templateNames,
  valueAt,
  type OpenApiDocument,
  type Operation,
  type Parameter,
} from '../../spec/index.js';
import { NotFound, type RawRequest } from '../../wire/index.js';
import type { Samples } from '../samples/samples.js';
import { findKeys, idNamesOf, isId, normalizedName, valueTree } from '../sequences/id-names.js';
import { resourcesOf, type Resource } from '../sequences/resources.js';
import { nounOf, routeKey, Routes } from '../sequences/routes.js';
import { idCandidates } from './fresh-ids.js';
import { keepItem, keepSingleton, urlKeyOf } from './kept-by-url.js';
import { ListQuery } from './list-query.js';
import { showList } from './list.js';
import { locate, urlOf } from './location.js';
import type { ResponseBuilder } from './response-builder.js';
import type { Sent } from './sent.js';
import { absentFrom, idKeysOf, parentsIn, showInstance, showParents } from './show.js';
import { fitsPath, stockOf, type Stock } from './stock.js';
import { Store, type StoredInstance } from './store.js';
import { isShown, merged, pruned } from './validated-value.js';

const [PLAIN_LENGTH, PAGED_LENGTH] = [8, 25];

/** A request, and the sample that is about to answer it. */
export interface Call {
  operation: Operation;
  request: RawRequest;
  sent: Sent;
  builder: ResponseBuilder;
}

/** Remembers what was created, changed and deleted, and makes answers agree with it. */
export class Memory {
  readonly #store = new Store();
  readonly #resources = new Map<string, Resource>();
  readonly #routes: Routes;
  readonly #stocks = new Map<string, Stock>();
  /** The items of those, by collection and id. */
  readonly #listed = new Map<string, Pick<StoredInstance, 'shown' | 'lacks'>>();
  readonly #counts = new Map<Resource, number>();

  constructor(
    private readonly document: OpenApiDocument,
    private readonly samples: Samples,
  ) {
    this.#routes = new Routes(operationsOf(document));
    for (const resource of resourcesOf(document)) {
      const { create, list, read, update, remove } = resource;
      for (const one of [create, list, read, remove, ...update])
        if (one) this.#resources.set(keyOf(one), resource);
    }
  }

  /** Changes the response being built, and what is remembered. Throws a 404 for a resource that was deleted. */
  apply(call: Call): void {
    const { operation, sent, builder } = call;
    if (builder.body) showParents(builder.body, [], parentsIn(operation.path, sent.path));
    const replaces = ['PUT', 'PATCH'].includes(operation.method);
    const resource =
      this.#resources.get(keyOf(operation)) ?? (replaces ? this.#createdAt(operation) : undefined);
    if (!resource) {
      if (operation.method === 'GET' && nounOf(operation.path) !== '') this.#list(call);
      else this.#echo(call);
      this.#showTarget(call);
      const url = urlKeyOf(operation, sent);
      const adds =
        operation.method === 'POST' &&
        builder.status === 201 &&
        this.#routes.operation('GET', routeKey(operation.path));
      return adds
        ? keepItem(this.#store, url, builder.body, this.#fieldsOf(call))
        : keepSingleton(
            this.#store,
            url,
            operation.method,
            builder.body,
            replaces ? this.#fieldsOf(call) : undefined,
          );
    }
    const values = templateNames(operation.path).map((name) => sent.path[name]);
    const { parents } = resource;
    const collection = collectionOf(resource, values);
    if (keyOf(operation) === keyOf(resource.create)) return this.#create(call, resource, collection);
    if (resource.list && keyOf(operation) === keyOf(resource.list))
      return this.#list(call, resource, collection);

    // Some documents update with a PUT on the collection, which has the id in its body.
    const id = values.length > parents ? values[parents] : idIn(sent.body, resource);
    if (!isId(id)) return;
    let known = this.#store.get(collection, id);
    const upserts =
      operation.method === 'PUT' &&
      responsesOf(this.document, operation).some(({ status }) => status === '201');
    if (known?.deleted && !upserts) throw new NotFound(`This ${resource.parameter} was deleted`);
    if (known?.deleted) known = undefined;
    const instance: StoredInstance = {
      id,
      created: upserts,
      ...(known?.created ? {} : this.#listedAs(operation, id)),
      ...known,
    };
    const updates = !['GET', 'DELETE'].includes(operation.method);
    if (updates) instance.sent = merged(instance.sent, this.#fieldsOf(call) ?? {});
    const shown = builder.body && showInstance(builder.body, resource.idPaths, instance);
    if (operation.method === 'DELETE') this.#store.put(collection, { id, created: false, deleted: true });
    else if (updates)
      this.#store.put(collection, { ...instance, shown: this.#afterUpdate(call, resource, instance, shown) });
  }

  /** An answer that is not the resource itself, such as a bare message, says nothing of its fields. */
  #afterUpdate({ builder }: Call, resource: Resource, instance: StoredInstance, shown: unknown): unknown {
    return builder.body && idKeysOf(builder.body, resource.idPaths)
      ? merged(instance.shown, shown)
      : instance.shown;
  }

  #createdAt({ path }: Operation): Resource | undefined {
    return this.#resources.get(`POST ${routeKey(path)}`);
  }

  #create(call: Call, resource: Resource, collection: string): void {
    const { sent, builder } = call;
    const id = this.#newId(call, resource, collection);
    if (id === undefined) return;
    const lacks = this.#outlinesOf(call).flatMap((outline) =>
      absentFrom(sent.body, outline).filter(
        (name) =>
          !outline.property(name).binary && !outline.property(name).parts.some(({ readOnly }) => readOnly),
      ),
    );
    const instance: StoredInstance = { id, created: true, sent: this.#fieldsOf(call), lacks };
    const shown = builder.body && showInstance(builder.body, resource.idPaths, instance);
    this.#store.put(collection, { ...instance, shown: this.#afterUpdate(call, resource, instance, shown) });
    if (builder.status === 201 || builder.declares('location'))
      locate(call, itemOf(resource), resource.pathFor(itemOf(resource), sent.path, id));
  }

  /** The client's id, or else a fresh one. Either must fit the item's path, and the answer where it has a place. */
  #newId({ sent, builder: { body } }: Call, resource: Resource, collection: string): unknown {
    const parameter = parametersOf(this.document, itemOf(resource)).find(
      (one) => one.in === 'path' && one.name === resource.parameter,
    ) as Parameter;
    const keys = body && idKeysOf(body, resource.idPaths);
    const model = keys && body.at(keys);
    const fits = (id: unknown): boolean =>
      fitsPath(this.samples, parameter, id) && (!keys || body.setScalar(keys, id));
    const isFree = (id: unknown): boolean =>
      !this.#store.get(collection, id) && !this.#listedAs(itemOf(resource), id);

    const named = resource.idOf({ request: sent, response: { status: 201, headers: {}, body: undefined } });
    if (fits(named)) return named;
    const offered = idIn(sent.body, resource);
    if (!this.#store.get(collection, offered) && fits(offered)) return offered;
    const count = (this.#counts.get(resource) ?? 0) + 1;
    this.#counts.set(resource, count);
    for (const id of idCandidates(this.samples, parameter, model, count))
      if (isFree(id) && fits(id)) return id;
    // The schemas leave no fresh id, so the sample's serves again.
    return isId(model) ? model : undefined;
  }

  #list(
    { builder, operation, request, sent }: Call,
    resource?: Resource,
    collection = urlKeyOf(operation, sent),
  ): void {
    if (!builder.body) return;
    const item = this.#routes.itemUnder(operation.path);
    const [named] = item?.route.values() ?? [];
    const parameter =
      named &&
      parametersOf(this.document, named).find((one) => one.in === 'path' && one.name === item?.parameter);
    const idPaths =
      resource?.idPaths ?? idNamesOf(item?.collection ?? operation.path, item?.parameter ?? 'id').all;
    const query = new ListQuery(this.document, operation, sent.query);
    showList(builder.body, {
      ...{ idPaths, query, isResource: resource !== undefined },
      instances: this.#store.all(collection),
      noun: nounOf(operation.path),
      parents: parentsIn(operation.path, sent.path),
      url: urlOf(request),
      setHeaders: (factOf) =>
        builder.setDeclared((key) => factOf(normalizedName(key.replace(/^x-(?:pagination-)?/, '')))),
      validators: this.samples.validators.response,
      sampleItem: (keys) => builder.sampleItem(keys),
      stock: (keys, given) => {
        const key = `${keyOf(operation)} ${builder.status} ${builder.build().contentType}`;
        const stock =
          this.#stocks.get(key) ??
          stockOf(this.samples, builder, given, {
            keys,
            idPaths,
            parameter,
            count: query.pages ? PAGED_LENGTH : PLAIN_LENGTH,
          });
        this.#stocks.set(key, stock);
        for (const one of item ? [...stock.first, ...stock.more] : [])
          this.#listed.set(`${item?.collection} ${idIn(one, { idPaths })}`, {
            shown: one,
            lacks: absentFrom(one, builder.body?.outline.at(keys).item()),
          });
        return stock;
      },
    });
  }

  /** Where nothing is remembered, an answer about one resource still has the id that was asked for, and what a list showed of it. */
  #echo({ operation, sent, builder: { body } }: Call): void {
    const [, above = '', parameter] = /^(.*)\/\{([^{}/]+)\}\/?$/s.exec(operation.path) ?? [];
    const id = parameter === undefined ? undefined : sent.path[parameter];
    if (body && isId(id))
      showInstance(body, idNamesOf(above, parameter as string).all, {
        id,
        created: false,
        ...this.#listedAs(operation, id),
      });
  }

  /** An action such as `/tickets/3/close` that answers as the read of its ticket does shows that ticket. */
  #showTarget({ operation, sent, builder: { body } }: Call): void {
    const read = this.#routes.operation('GET', routeKey(operation.path).replace(/\/[^/{}]+$/, ''));
    const resource = read && this.#resources.get(keyOf(read));
    const contentOf = (one: Operation): string =>
      JSON.stringify(
        responsesOf(this.document, one).find(({ status }) => status.startsWith('2'))?.content[0]?.schema,
      );
    if (!body || !read || operation.method === 'GET' || !this.#routes.itemAt(read.path)) return;
    if (
      routeKey(read.path) === routeKey(operation.path) ||
      /\/(?:duplicate|copy|clone|fork)\/?$/.test(operation.path)
    )
      return;
    if (!resource || contentOf(read) !== contentOf(operation)) return;
    const values = templateNames(operation.path).map((name) => sent.path[name]);
    const id = values.at(-1);
    const known = this.#store.get(collectionOf(resource, values), id);
    if (known?.deleted) throw new NotFound(`This ${resource.parameter} was deleted`);
    showInstance(body, resource.idPaths, { id, created: false, ...this.#listedAs(read, id), ...known });
  }

  #listedAs({ path }: Operation, id: unknown): Pick<StoredInstance, 'shown' | 'lacks'> | undefined {
    return this.#listed.get(`${this.#routes.itemAt(path)?.collection} ${id}`);
  }

  #outlinesOf({ operation, sent }: Call): Outline[] {
    const { shapes } = this.samples.validators.response;
    const content = requestBodyOf(this.document, operation)?.content ?? [];
    const exact = content.filter(({ mediaType }) => essenceOf(mediaType) === sent.contentType);
    return (exact.length > 0 ? exact : content).map(({ schema }) => new Outline(shapes, shapes.of(schema)));
  }

  /** The body without what is `writeOnly`, which a looser response schema would let out. */
  #fieldsOf(call: Call): unknown {
    const fields = this.#outlinesOf(call).reduce(
      (body, outline) => pruned(outline, body, isShown),
      call.sent.body,
    );
    return typeof fields === 'object' && !Array.isArray(fields) ? fields : undefined;
  }
}

function keyOf({ method, path }: Operation): string {
  return `${method} ${routeKey(path)}`;
}

function collectionOf({ create, parents }: Resource, values: unknown[]): string {
  return JSON.stringify([create.path, ...values.slice(0, parents).map(String)]);
}

function itemOf({ read, remove }: Resource): Operation {
  return (read ?? remove) as Operation;
}

function idIn(body: unknown, { idPaths }: Pick<Resource, 'idPaths'>): unknown {
  const keys = findKeys(valueTree(body), idPaths);
  return keys && valueAt(body, keys);
}
