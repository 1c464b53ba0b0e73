import {
  basePathOf,
  operationsOf,
  ownBasePath,
  resolve,
  responseFor,
  responsesOf,
  routeOf,
  type CallbackObject,
  type OpenApiDocument,
  type Operation,
  type OperationResponse,
  type Spec,
} from '../spec/index.js';
import type { BreakingChange, Flow, Found } from './change.js';
import { MessageComparison, requestOf, type Finding, type Message } from './messages.js';
import type { Gap } from './schemas/goal.js';
import { Inclusion } from './schemas/inclusion.js';
import { securityBreaks } from './security.js';

/** The changes from one spec to the next that can break a client of the first. `ignored` names rules to leave out. */
export function breakingChanges(
  before: Spec,
  after: Spec,
  ignored: readonly string[] = [],
): BreakingChange[] {
  return new Comparison(before.document, after.document, ignored).found.map(({ change }) => change);
}

/** Sets the operations of one document against those of the next. */
export class Comparison {
  readonly found: Found[] = [];
  readonly #inclusions = new Map<string, Inclusion>();
  readonly #places = new Map<object, number>();
  readonly #causes = new Map<string, number>();
  readonly #callbacks = new Set<object>();

  constructor(
    readonly before: OpenApiDocument,
    readonly after: OpenApiDocument,
    private readonly ignored: readonly string[],
  ) {
    const urlOf = (document: OpenApiDocument, one: Operation): string =>
      (ownBasePath(document, one) ?? basePathOf(document)) + one.path;
    const current = operationsOf(after);
    const index = (key: (now: Operation) => string): Map<string, Operation> =>
      new Map(current.toReversed().map((now) => [key(now), now]));
    const byPath = index((now) => `${now.method} ${urlOf(after, now)}`);
    const byUrl = index((now) => routeOf({ ...now, path: urlOf(after, now) }));
    const [byRoute, byId] = [index(routeOf), index(({ id }) => id)];
    for (const old of operationsOf(before)) {
      const url = urlOf(before, old);
      // A change of base path that the paths make up for leaves each URL as it was.
      const sameUrl = byPath.get(`${old.method} ${url}`) ?? byUrl.get(routeOf({ ...old, path: url }));
      const now = sameUrl ?? byRoute.get(routeOf(old));
      const moved = byId.get(old.id);
      const label = `${old.method} ${old.path}`;
      if (!now) {
        this.#add(
          label,
          moved
            ? { rule: 'operation-moved', message: `the operation moved to ${moved.method} ${moved.path}` }
            : { rule: 'operation-removed', message: 'the operation was removed' },
        );
        continue;
      }
      const [was, is] = [url.slice(0, -old.path.length), urlOf(after, now).slice(0, -now.path.length)];
      if (!sameUrl)
        this.#add(label, {
          rule: 'operation-moved',
          message: `the base path was ${was || '/'} and is now ${is || '/'}`,
        });
      for (const message of securityBreaks({ document: before, ...old }, { document: after, ...now }))
        this.#add(label, { rule: 'security', message });
      this.#compare(label, old, now, false);
    }
    this.#compareOutgoing(
      'webhook',
      operationsOf(before, before.webhooks ?? {}),
      operationsOf(after, after.webhooks ?? {}),
    );
  }

  /** How schemas are compared in one part of an exchange that travels one way. */
  inclusionOf(flow: Flow, part: 'request' | 'response'): Inclusion {
    const key = `${flow} ${part}`;
    if (!this.#inclusions.has(key))
      this.#inclusions.set(
        key,
        new Inclusion(this.before, this.after, flow, (rule) => this.ignored.includes(`${part}-${rule}`)),
      );
    return this.#inclusions.get(key) as Inclusion;
  }

  #add(operation: string, { rule, message, unsure, gap, lead }: Finding): void {
    if (this.ignored.includes(rule)) return;
    for (let at = this.found.length - 1; this.found[at]?.change.operation === operation; at--)
      if (this.found[at]?.change.message === message) return;
    this.found.push({
      change: {
        operation,
        message,
        rule,
        level: unsure ? 'may break' : 'breaking',
        ...(gap && { cause: this.#causeOf(gap) }),
      },
      lead,
    });
  }

  #causeOf(gap: Gap): number {
    const place = gap.variant?.parts.at(-1) ?? gap;
    if (!this.#places.has(place)) this.#places.set(place, this.#places.size + 1);
    const key = JSON.stringify([this.#places.get(place), gap.name, gap.words]);
    if (!this.#causes.has(key)) this.#causes.set(key, this.#causes.size + 1);
    return this.#causes.get(key) as number;
  }

  /** In a webhook or a callback the API sends the request, so the directions swap. */
  #compare(label: string, old: Operation, now: Operation, outgoing: boolean): void {
    const { before, after } = this;
    const inclusion = this.inclusionOf(outgoing ? 'out' : 'in', 'request');
    for (const one of new MessageComparison(inclusion, requestOf(before, old), requestOf(after, now), {
      outgoing,
    }).found)
      this.#add(label, one);
    this.#compareResponses(label, old, now, outgoing);

    const callbacksOf = (document: OpenApiDocument, { object }: Operation): Operation[] =>
      Object.values(object.callbacks ?? {}).flatMap((one) =>
        operationsOf(document, resolve<CallbackObject>(document, one)),
      );
    // A callback may lead back to itself.
    if (this.#callbacks.has(old.object)) return;
    this.#callbacks.add(old.object);
    this.#compareOutgoing(`${label} callback`, callbacksOf(before, old), callbacksOf(after, now), !outgoing);
  }

  #compareResponses(label: string, old: Operation, now: Operation, outgoing: boolean): void {
    const [olds, nows] = [responsesOf(this.before, old), responsesOf(this.after, now)];
    const [sent, accepted] = outgoing ? [olds, nows] : [nows, olds];
    const isSuccess = ({ status }: OperationResponse): boolean => /^[23]/.test(status);
    const covering = (
      list: OperationResponse[],
      { status }: OperationResponse,
    ): OperationResponse | undefined =>
      list.find((one) => one.status === status) ?? responseFor(list, Number(status.replace('XX', '99')));
    const pairs = sent.flatMap((own) => {
      const other = covering(accepted, own);
      // A range also stands for the statuses within it that only the other document lists.
      const within = accepted.filter(
        (one) =>
          one !== other && covering(sent, one) === own && (own.status !== 'default' || !isSuccess(one)),
      );
      // An error that is new to a client is still an error to it.
      if (!other && within.length === 0 && isSuccess(own) && accepted.length > 0)
        this.#add(
          label,
          outgoing
            ? { rule: 'status-removed', message: `response ${own.status} is no longer accepted` }
            : { rule: 'status-added', message: `response ${own.status} is new` },
        );
      return [...(other ? [other] : []), ...within].map((one) => [own, one] as const);
    });
    for (const one of outgoing ? [] : olds)
      if (isSuccess(one) && !pairs.some(([, other]) => other === one))
        this.#add(label, { rule: 'status-removed', message: `response ${one.status} is gone` });
    const inclusion = this.inclusionOf(outgoing ? 'in' : 'out', 'response');
    for (const [own, other] of pairs) {
      const messageOf = (operation: Operation, { headers, content }: OperationResponse): Message => ({
        operation,
        parameters: headers,
        content,
        required: false,
      });
      const [was, is] = outgoing ? [own, other] : [other, own];
      const status = /^\d+$/.test(own.status) ? own.status : other.status;
      for (const one of new MessageComparison(inclusion, messageOf(old, was), messageOf(now, is), {
        status,
        outgoing,
      }).found)
        this.#add(label, one);
    }
  }

  #compareOutgoing(kind: string, olds: Operation[], nows: Operation[], outgoing = true): void {
    for (const old of olds) {
      const label = `${kind} ${old.method} ${old.path}`;
      const now = nows.find(({ method, path }) => method === old.method && path === old.path);
      if (now) this.#compare(label, old, now, outgoing);
      else this.#add(label, { rule: 'operation-removed', message: 'it is no longer sent' });
    }
  }
}
