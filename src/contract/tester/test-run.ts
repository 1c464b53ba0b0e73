import type { Router } from '../../runtime/index.js';
import {
  operationsOf,
  parametersOf,
  responsesOf,
  templatePattern,
  withoutLabel,
  type OpenApiDocument,
  type Operation,
  type Spec,
} from '../../spec/index.js';
import { acceptOf, encodeRequest, type RequestValues } from '../../wire/index.js';
import { DISPOSABLE_HEADER, MOCK_HEADER } from '../mock/mock.js';
import { Samples } from '../samples/samples.js';
import { resourcesOf, type Resource } from '../sequences/resources.js';
import { succeeded, type Call } from './call.js';
import { Conformance } from './conformance.js';
import { Credentials, type Presented } from './credentials.js';
import { curlOf } from './curl.js';
import { Fresh } from './fresh.js';
import { Gate, type Objection } from './gate.js';
import { Inventory } from './inventory.js';
import { Ledger } from './ledger.js';
import { CannotTest, isSafe, planOf, type ContractOptions, type Plan } from './options.js';
import { overlaid } from './overlay.js';
import { withValue } from './places.js';
import { putResourcesOf } from './put-resources.js';
import { NoAnswer } from './reply.js';
import type { Table } from './tables.js';
import type { Outgoing, Transport } from './transport.js';

/** How a request differs from the usual one of its operation. */
export interface Variation {
  /** The only credentials that it has. */
  presented?: Presented;
  /** A method that the document does not have on its path. */
  method?: string;
  accept?: string;
  /** The keys of the value that is wrong on purpose. */
  broken?: string[];
}

/** The server under test and its document: what all the operations of one run share. Every request leaves here. */
export class TestRun {
  readonly document: OpenApiDocument;
  readonly operations: Operation[];
  readonly plan: Plan;
  readonly samples: Samples;
  readonly credentials: Credentials;
  readonly conformance: Conformance;
  readonly router: Router<Operation>;
  readonly ledger = new Ledger(this);
  readonly gate = new Gate(this);
  readonly inventory: Inventory = new Inventory(this);
  readonly tables: readonly Table[] = this.inventory.tables;
  readonly fresh: Fresh;
  /** Why the gate last held back a request to each operation. */
  readonly heldBack = new Map<Operation, Objection>();
  /** Whether the data does not matter. Without the option, the first answer says whether the server is the mock. */
  disposable: boolean | undefined;
  /** Once set, only what cleans up is sent. */
  interrupted = false;
  requests = 0;
  /** How many requests in a row have hung. */
  hangs = 0;
  /** Every status that has come. */
  readonly statuses = new Set<number>();
  readonly #byRoute: Map<string, Operation>;
  #posted: Resource[] | undefined;
  #resources: Resource[] | undefined;
  #readsLabels: boolean | undefined;
  #lastLost: Outgoing | undefined;

  constructor(
    spec: Spec,
    readonly transport: Transport,
    options: ContractOptions,
    /** Operations that the server has, and the document was cut down to leave out. */
    excluded: readonly Operation[] = [],
  ) {
    this.document = spec.document;
    this.operations = operationsOf(this.document);
    this.plan = planOf(this.document, this.operations, options);
    this.samples = new Samples(spec, {
      seed: this.plan.seed,
      formats: options.formats,
      keywords: options.keywords,
    });
    this.credentials = new Credentials(this.document, options);
    this.conformance = new Conformance(this.document, this.samples.validators.response);
    this.router = this.samples.routerOf([...this.operations, ...excluded]);
    this.fresh = new Fresh(this);
    this.disposable = options.disposable ?? (transport.inProcess || undefined);
    this.#byRoute = new Map(this.operations.map((one) => [`${one.method} ${one.path}`, one]));
    this.#readsLabels = transport.inProcess || undefined;
  }

  /** Whether the data is disposable by the nature of the server, and not by the option. */
  get isMockOrInProcess(): boolean {
    return this.disposable === true && !this.plan.options.disposable;
  }

  get resources(): Resource[] {
    const posted = (this.#posted ??= resourcesOf(this.document).map((resource) => ({
      ...resource,
      create: this.own(resource.create),
      read: resource.read && this.own(resource.read),
      update: resource.update.map((one) => this.own(one)),
      remove: resource.remove && this.own(resource.remove),
    })));
    // The mock keeps nothing that a PUT creates.
    if (this.isMockOrInProcess) return posted;
    return (this.#resources ??= [...posted, ...putResourcesOf(this.operations, posted)]);
  }

  /** This run's object for an operation that was listed elsewhere, so that operations compare by identity. */
  own({ method, path }: Operation): Operation {
    return this.#byRoute.get(`${method} ${path}`) as Operation;
  }

  /** The operation with a method on a path, if there is one. */
  at(method: string, path: string): Operation | undefined {
    return this.#byRoute.get(`${method} ${path}`);
  }

  /** Why the options forbid calling an operation, if they do. */
  objectionTo(operation: Operation, method = operation.method): string | undefined {
    if (this.plan.skipped.has(operation)) return 'the options leave it out';
    return this.plan.options.readOnly && !isSafe(method) ? 'the run is read-only' : undefined;
  }

  /** Whether the gate is lifted. */
  async isDisposable(): Promise<boolean> {
    if (this.disposable === undefined) await this.#greet();
    return (this.disposable ??= false);
  }

  /** Sends the smallest request to a safe operation, with a path of the caller's. */
  async read(
    operation: Operation,
    path: RequestValues['path'],
    query?: RequestValues['query'],
  ): Promise<Call | undefined> {
    const least = this.samples.requestWith(operation, undefined, undefined);
    return (
      least &&
      this.#transmit(operation, overlaid(least, { query }, this.plan.fixtures.get(operation), { path }), {})
    );
  }

  /** Whether a request can tell an operation from the others on its route. Only our runtime reads a `#label`. */
  async canAddress(operation: Operation): Promise<boolean> {
    if (withoutLabel(operation.path) === operation.path) return true;
    if (this.#readsLabels === undefined) await this.#greet();
    const routeOf = ({ method, path }: Operation): string =>
      method + templatePattern(path.replace(/#.*/s, ''));
    return (
      this.#readsLabels ||
      !this.operations.some((one) => one !== operation && routeOf(one) === routeOf(operation))
    );
  }

  /** Gives `undefined`, and sends nothing, for values that the gate holds back, that HTTP cannot carry, or that would reach another operation. */
  async send(
    operation: Operation,
    given: RequestValues,
    variation: Variation = {},
  ): Promise<Call | undefined> {
    const { method = operation.method, broken } = variation;
    if (this.objectionTo(operation, method)) return undefined;
    const attempt = async (): Promise<Call | undefined> => {
      const values = await this.fresh.of(operation, this.ledger.followed(operation, given), broken);
      const [conditional, tagged] = await this.#withEtag(operation, values, variation);
      const call = await this.#transmit(operation, conditional, variation);
      return call && Object.assign(call, { tagged });
    };
    const call = await attempt();
    return call && !broken && !variation.method ? this.fresh.retried(call, attempt) : call;
  }

  /** A condition that the operation documents gets the tag that its resource has now. Gives the GET that showed it too. */
  async #withEtag(
    operation: Operation,
    values: RequestValues,
    { method, broken }: Variation,
  ): Promise<[RequestValues, Call?]> {
    const keys = ['headers', 'if-match'];
    const parameter = parametersOf(this.document, operation).find(
      (one) => one.in === 'header' && one.key === 'if-match',
    );
    if (!parameter || method || String(broken) === String(keys) || this.ledger.isFixed(operation, keys))
      return [values];
    const reader = this.at('GET', operation.path);
    const own = this.ledger.mentionsIn(operation, values).findLast((one) => one.keys[0] === 'path');
    const latest =
      reader && reader !== operation
        ? await this.read(reader, values.path)
        : (own?.changes.at(-1) ?? own?.instance.creation);
    const { etag } = latest?.reply.headers ?? {};
    if (etag === undefined && parameter.required) return [values];
    const isRead = etag !== undefined && latest?.operation === reader;
    return [withValue(values, keys, etag) as RequestValues, isRead ? latest : undefined];
  }

  async #transmit(
    operation: Operation,
    values: RequestValues,
    variation: Variation,
  ): Promise<Call | undefined> {
    const { presented, accept, method = operation.method } = variation;
    if (this.objectionTo(operation, method) || !(await this.canAddress(operation))) return undefined;
    const { shapes } = this.samples.validators.request;
    let encoded;
    try {
      encoded = encodeRequest(this.document, shapes, operation, values, this.#readsLabels);
    } catch (error) {
      if (error instanceof TypeError || error instanceof URIError) return undefined;
      throw error;
    }
    const route = this.router.find(method, encoded.target.split('?')[0] as string)?.route;
    const byQuery = !this.#readsLabels && operation.path.includes('?');
    if (variation.method ? route : route !== operation && !byQuery) return undefined;
    const objection = await this.gate.objectionTo(operation, values, method);
    if (objection !== undefined) return void this.heldBack.set(operation, objection);

    await this.credentials.apply(
      encoded,
      presented ?? this.credentials.usual(operation),
      presented !== undefined,
    );
    const usual = acceptOf(responsesOf(this.document, operation));
    const headers = { ...(usual && { accept: usual }), ...encoded.headers, ...(accept && { accept }) };
    if (Object.values(headers).some((value) => /[^\t\x20-\x7e\x80-\xff]/.test(value))) return undefined;
    if (Object.keys(headers).some((name) => !/^[!#$%&'*+.^`|~\w-]+$/.test(name))) return undefined;
    const body =
      encoded.body === undefined ? undefined : new Uint8Array(await new Response(encoded.body).arrayBuffer());
    // The length is the transport's to state, even where the document lists it as a parameter.
    delete headers['content-length' as keyof typeof headers];
    const mentions = this.ledger.mentionsIn(operation, values);
    const call = {
      number: this.requests,
      operation,
      values,
      mentions,
      ...(await this.#exchange({ method, target: encoded.target, headers, body })),
    };
    if (!call.lost) this.statuses.add(call.status);
    if (!variation.method && !variation.broken && !presented) this.fresh.note(call);
    if (!variation.method && succeeded(call)) await this.ledger.note(call);
    return call;
  }

  /** Asks for nothing, to see from the answer's headers what the server is. */
  async #greet(): Promise<void> {
    await this.#exchange({ method: 'GET', target: '/.well-known/scaffold', headers: {} });
  }

  async #exchange(request: Outgoing): Promise<Pick<Call, 'request' | 'reply' | 'status' | 'mock' | 'lost'>> {
    this.requests++;
    try {
      const reply = await this.transport.send(request, this.plan.timeout);
      [this.hangs, this.#lastLost] = [0, undefined];
      this.disposable ??= DISPOSABLE_HEADER in reply.headers;
      this.#readsLabels ??= DISPOSABLE_HEADER in reply.headers;
      return { request, reply, status: reply.status, mock: MOCK_HEADER in reply.headers };
    } catch (error) {
      if (error instanceof CannotTest && this.#lastLost)
        throw new CannotTest(
          `${error.message}\nIt stopped answering at: ${curlOf(this.transport.base, this.#lastLost, (text) => this.credentials.secrets.mask(text))}`,
        );
      if (!(error instanceof NoAnswer)) throw error;
      if (error.hung) this.hangs++;
      this.#lastLost ??= request;
      const reply = { status: 0, headers: {}, bytes: new Uint8Array() };
      return { request, reply, status: 0, lost: error, mock: false };
    }
  }
}
