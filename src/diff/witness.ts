import { Samples } from '../contract/index.js';
import { basePathOf, templateNames, type Operation, type Shape, type Spec } from '../spec/index.js';
import { encodeRequest, type RequestValues } from '../wire/index.js';
import type { BreakingChange, Lead, Witness } from './change.js';
import { Comparison } from './operations.js';

// The search is bounded, so that a diff with thousands of changes still ends soon.
const MOST_SEARCHES = 200;
const MOST_FOR_ONE_CAUSE = 3;

/** The changes that can break a client, each with a witness where the sampler finds one. That makes it certain. */
export function witnessedChanges(
  before: Spec,
  after: Spec,
  ignored: readonly string[] = [],
): BreakingChange[] {
  const comparison = new Comparison(before.document, after.document, ignored);
  const search = new Search(comparison, before, after);
  const tries = new Map<unknown, number>();
  let searches = 0;
  return comparison.found.map(({ change, lead }) => {
    const { cause = change } = change;
    const tried = tries.get(cause) ?? 0;
    if (!lead || tried >= MOST_FOR_ONE_CAUSE || searches++ >= MOST_SEARCHES) return change;
    tries.set(cause, tried + 1);
    const witness = search.witnessOf(lead);
    return witness ? { ...change, level: 'breaking', witness } : change;
  });
}

class Search {
  readonly #old: Samples;
  readonly #now: Samples;

  constructor(
    private readonly comparison: Comparison,
    before: Spec,
    after: Spec,
  ) {
    [this.#old, this.#now] = [new Samples(before), new Samples(after)];
  }

  witnessOf(lead: Lead): Witness | undefined {
    const {
      holder,
      status,
      outgoing,
      operations: [{ method, path }],
    } = lead;
    const isRequest = status === undefined && !outgoing;
    if (isRequest && !lead.shapes) return this.#request(lead, undefined);
    for (const value of this.#values(lead)) {
      if (isRequest) {
        const witness = this.#request(lead, value);
        if (witness) return witness;
      } else if (holder) {
        const part =
          'mediaType' in holder
            ? { headers: { 'content-type': holder.mediaType }, body: value }
            : { headers: { [holder.key]: String(value) } };
        if ('mediaType' in holder || holder.in === 'header')
          return {
            allowedBy: lead.flow === 'in' ? 'old' : 'new',
            ...(status === undefined
              ? { request: { method, url: path, ...part } }
              : { response: { status, ...part } }),
          };
      }
    }
    return undefined;
  }

  /** Values that the sender's schema takes, and the receiver's refuses. */
  *#values({ flow, status, shapes, suspects }: Lead): Generator<unknown> {
    const { sender, receiver } = this.comparison.inclusionOf(
      flow,
      status === undefined ? 'request' : 'response',
    );
    const [sent, accepted] = shapes ?? [false, true];
    const samples = flow === 'in' ? this.#old : this.#now;
    let left = 3;
    for (const suspect of suspects?.() ?? ([] as Shape[])) {
      for (const value of samples.valuesOf(sender, suspect)) {
        if (!sender.matches(sent, value) || receiver.matches(accepted, value)) continue;
        yield value;
        if (--left === 0) return;
      }
    }
  }

  /** The smallest request with a value, if the old document takes it as it travels and the new one does not. */
  #request({ operations: [old, now], holder }: Lead, value: unknown): Witness | undefined {
    const values = this.#old.requestWith(old, holder, value);
    if (!values || !this.#old.accepts(old, values) || this.#now.accepts(now, renamed(values, old, now)))
      return undefined;
    const { before } = this.comparison;
    const { method, target, headers, body } = encodeRequest(
      before,
      this.#old.validators.request.shapes,
      old,
      values,
    );
    const shown =
      typeof body === 'string' && !/json/.test(headers['content-type'] ?? '') ? body : values.body;
    return {
      allowedBy: 'old',
      request: {
        method,
        url: basePathOf(before) + target,
        headers,
        ...(body !== undefined && { body: withoutFiles(shown) }),
      },
    };
  }
}

/** The same request for the operation of the other document, which may name its path parameters otherwise. */
function renamed(values: RequestValues, old: Operation, now: Operation): RequestValues {
  const names = templateNames(old.path);
  const path = Object.fromEntries(
    templateNames(now.path).map((name, index) => [name, values.path?.[names[index] ?? '']]),
  );
  return { ...values, path };
}

function withoutFiles(body: unknown): unknown {
  return JSON.parse(
    JSON.stringify(body, (_, one: unknown) => (one instanceof Blob ? `(${one.size} bytes)` : one)),
  );
}
