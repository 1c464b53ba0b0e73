import type { Router } from '../../runtime/index.js';
import {
  operationsOf,
  templatePattern,
  withoutLabel,
  type OpenApiDocument,
  type Operation,
  type Spec,
} from '../../spec/index.js';
import { encodeRequest, type RequestValues } from '../../wire/index.js';
import { Samples } from '../samples/samples.js';
import { resourcesOf, type Resource } from '../sequences/resources.js';
import { Conformance } from './conformance.js';
import { Credentials, type Presented } from './credentials.js';
import { curlOf } from './curl.js';
import { CannotTest, isSafe, planOf, type ContractOptions, type Plan } from './options.js';
import { NoAnswer, type Reply } from './reply.js';
import type { Outgoing, Transport } from './transport.js';

/** A request that was sent, and what came of it. */
export interface Call {
  values: RequestValues;
  request: Outgoing;
  /** 0 where no answer came. */
  status: number;
  reply: Reply;
  lost?: NoAnswer;
  mock: boolean;
}

/** How a request differs from the usual one of its operation. */
export interface Variation {
  /** The only credentials that it has. */
  presented?: Presented;
  /** A method that the document does not have on its path. */
  method?: string;
  accept?: string;
}

/** Whether a call did what it asked for. */
export function succeeded(call: Call | undefined): boolean {
  return call !== undefined && call.status >= 200 && call.status < 400;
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
  /** How many requests in a row have hung. */
  hangs = 0;
  /** Every status that has come. */
  readonly statuses = new Set<number>();
  readonly #byRoute: Map<string, Operation>;
  #resources: Resource[] | undefined;
  #readsLabels: boolean | undefined;
  #lastLost: Outgoing | undefined;

  constructor(
    spec: Spec,
    readonly transport: Transport,
    options: ContractOptions,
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
    this.router = this.samples.routerOf(this.operations);
    this.#byRoute = new Map(this.operations.map((one) => [`${one.method} ${one.path}`, one]));
    this.#readsLabels = transport.inProcess || undefined;
  }

  get resources(): Resource[] {
    return (this.#resources ??= resourcesOf(this.document).map((resource) => ({
      ...resource,
      create: this.own(resource.create),
      read: resource.read && this.own(resource.read),
      update: resource.update.map((one) => this.own(one)),
      remove: resource.remove && this.own(resource.remove),
    })));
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

  /** Whether a request can tell an operation from the others on its route. Only our runtime reads a `#label`. */
  async canAddress(operation: Operation): Promise<boolean> {
    if (withoutLabel(operation.path) === operation.path) return true;
    if (this.#readsLabels === undefined) {
      const { reply } = await this.#exchange({ method: 'OPTIONS', target: '/', headers: {} }, {});
      this.#readsLabels = 'x-scaffold-mock' in reply.headers;
    }
    const routeOf = ({ method, path }: Operation): string =>
      method + templatePattern(path.replace(/#.*/s, ''));
    return (
      this.#readsLabels ||
      !this.operations.some((one) => one !== operation && routeOf(one) === routeOf(operation))
    );
  }

  /** Gives `undefined`, and sends nothing, for values that HTTP cannot carry or that would reach another operation. */
  async send(
    operation: Operation,
    values: RequestValues,
    variation: Variation = {},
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

    await this.credentials.apply(
      encoded,
      presented ?? this.credentials.usual(operation),
      presented !== undefined,
    );
    const headers = { ...encoded.headers, ...(accept && { accept }) };
    if (Object.values(headers).some((value) => /[^\t\x20-\x7e\x80-\xff]/.test(value))) return undefined;
    if (Object.keys(headers).some((name) => !/^[!#$%&'*+.^`|~\w-]+$/.test(name))) return undefined;
    const body =
      encoded.body === undefined ? undefined : new Uint8Array(await new Response(encoded.body).arrayBuffer());
    // The length is the transport's to state, even where the document lists it as a parameter.
    delete headers['content-length' as keyof typeof headers];
    return this.#exchange({ method, target: encoded.target, headers, body }, values);
  }

  /** A `curl` line with the credentials masked. */
  curl(request: Outgoing): string {
    return curlOf(this.transport.base, request, (text) => this.credentials.secrets.mask(text));
  }

  async #exchange(request: Outgoing, values: RequestValues): Promise<Call> {
    try {
      const reply = await this.transport.send(request, this.plan.timeout);
      [this.hangs, this.#lastLost] = [0, undefined];
      this.statuses.add(reply.status);
      return { values, request, reply, status: reply.status, mock: 'x-scaffold-mock' in reply.headers };
    } catch (error) {
      if (error instanceof CannotTest && this.#lastLost)
        throw new CannotTest(`${error.message}\nIt stopped answering at: ${this.curl(this.#lastLost)}`);
      if (!(error instanceof NoAnswer)) throw error;
      if (error.hung) this.hangs++;
      this.#lastLost ??= request;
      const reply = { status: 0, headers: {}, bytes: new Uint8Array() };
      return { values, request, reply, status: 0, lost: error, mock: false };
    }
  }
}
