import { getOwn, templateNames, type Operation } from '../../spec/index.js';
import type { RequestValues } from '../../wire/index.js';
import { NoSample } from '../samples/no-sample.js';
import { linkedValues } from '../sequences/links.js';
import { succeeded, type ResourceInstance, type Call } from './call.js';
import { jsonOf } from './conformance.js';
import { exchangeOf } from './ledger.js';
import { CannotTest, checkFixture, isSafe } from './options.js';
import { overlaid } from './overlay.js';
import { putResourceOf } from './put-resources.js';
import { withRealReferences } from './real-references.js';
import { linkSourcesOf, listedIds, listerOf, resourceAt } from './relations.js';
import type { TestRun } from './test-run.js';

/** The real values that a request needs to get past a 404. */
export interface Prerequisites {
  values: RequestValues;
  /** What the path names, if the run created it. */
  instance?: ResourceInstance;
}

const MOST_ATTEMPTS = 40;
const MOST_ERRORS = 3;

/** Creates and finds what the requests to one operation need, and deletes it afterwards. */
export class ResourcePool {
  /** Ids that a list showed. They are other people's, so no DELETE may name one. */
  readonly listed = new Set<string>();
  /** The answers of each operation that was called for another, and never succeeded. */
  readonly refusals = new Map<Operation, Call[]>();
  /** Requests that were to clean up, and got a 5xx. */
  readonly crashes: Call[] = [];
  readonly #kept = new Map<Operation, Prerequisites>();
  readonly #lists = new Map<string, unknown>();
  /** Operations that are being called further up, or that did not succeed. */
  readonly #unusable = new Set<Operation>();
  readonly #worked = new Map<Operation, RequestValues>();

  constructor(private readonly testRun: TestRun) {}

  /** A sample with real ids and the user's values in it, and whether it is still valid. */
  async complete(operation: Operation, sample: RequestValues): Promise<Prerequisites & { valid: boolean }> {
    const { testRun } = this;
    if (!isSafe(operation.method)) await testRun.inventory.take();
    // A set-up that takes what has been created must wait for that.
    const isLate = (testRun.plan.setUp.get(operation)?.length ?? 0) > 0;
    let fixture = await this.#fixture(operation, !isLate);
    const prerequisites = this.#kept.get(operation) ?? (await this.#prerequisites(operation, fixture));
    this.#kept.set(operation, prerequisites);
    if (isLate) fixture = await this.#fixture(operation, true, prerequisites.values);
    for (const real of [prerequisites.values, {}]) {
      const values = overlaid(sample, real, fixture);
      if (!testRun.samples.accepts(operation, values)) continue;
      const create = async (
        creator: Operation,
        path: RequestValues['path'],
      ): Promise<ResourceInstance | undefined> => (await this.call(creator, { path }))?.instance;
      return {
        values: await withRealReferences(testRun, operation, values, create),
        valid: true,
        instance: real.path && prerequisites.instance,
      };
    }
    return { values: sample, valid: false };
  }

  /** Takes note of what a call used up. */
  record(call: Call): void {
    if (succeeded(call) && call.operation.method === 'DELETE') this.#kept.delete(call.operation);
  }

  /** Gets one request to an operation to succeed. Its faults are for its own test to report. */
  async call(
    operation: Operation,
    known: RequestValues = {},
  ): Promise<{ call: Call; instance?: ResourceInstance } | undefined> {
    if (this.#unusable.has(operation) || this.testRun.objectionTo(operation) || this.testRun.interrupted)
      return undefined;
    this.#unusable.add(operation);
    const put = operation.method === 'PUT' ? putResourceOf(this.testRun.resources, operation) : undefined;
    const key = put && this.testRun.fresh.keyFor(operation, put.parameter);
    if (put && key === undefined) return undefined;
    const given = put ? overlaid(known, { path: { [put.parameter]: key } }) : known;
    const parents = Object.values(given.path ?? {});
    if (parents.length > 0 && !parents.includes(undefined))
      this.#kept.set(operation, { ...this.#kept.get(operation), values: given });
    let [attempts, errors] = [0, 0];
    for (const sample of this.#samples(operation)) {
      const { values, valid } = await this.complete(operation, sample);
      const call = valid ? await this.testRun.send(operation, overlaid(values, given)) : undefined;
      if (call && succeeded(call)) {
        this.#unusable.delete(operation);
        this.#worked.set(operation, sample);
        this.refusals.delete(operation);
        this.record(call);
        return { call, instance: call.created };
      }
      // This PUT only replaces what is there.
      if (put && call?.status === 404) break;
      if (call) this.refusals.set(operation, [...(this.refusals.get(operation) ?? []), call]);
      if (!call && this.testRun.heldBack.get(operation)?.keys?.[0] === 'path') break;
      // Another sample may get past a duplicate or a business rule, but hardly past anything else.
      if (call && (call.lost || [401, 501].includes(call.status))) break;
      if (call && ![400, 409, 422].includes(call.status) && ++errors >= MOST_ERRORS) break;
      if (++attempts >= MOST_ATTEMPTS) break;
    }
    return undefined;
  }

  /** Deletes what the run created, the newest first. What another still held on to is tried again. */
  async clear(...revived: ResourceInstance[]): Promise<void> {
    for (const instance of revived) instance.removed = false;
    const live = (): ResourceInstance[] =>
      this.testRun.ledger.current.filter(({ removed }) => !removed).reverse();
    for (let before = Infinity; live().length < before;) {
      before = live().length;
      for (const instance of live()) await this.#remove(instance);
    }
  }

  async #remove(instance: ResourceInstance): Promise<void> {
    const { testRun } = this;
    const { resource, id, creation } = instance;
    const { remove } = resource;
    if (!remove || testRun.hangs > 0) return;
    const sample = testRun.samples.requestWith(remove, undefined, undefined);
    const { path: _path, ...fixture } = testRun.plan.fixtures.get(remove) ?? {};
    const path = resource.pathFor(remove, creation.values.path, id);
    const call = sample && (await testRun.send(remove, overlaid(sample, fixture, { path })));
    // It has gone with another.
    if (call && [404, 410].includes(call.status)) instance.removed = true;
    if (call && !succeeded(call)) instance.refusal = call.status;
    if (call && call.status >= 500 && call.status !== 501) this.crashes.push(call);
  }

  *#samples(operation: Operation): Generator<RequestValues> {
    const worked = this.#worked.get(operation);
    if (worked) yield worked;
    let boundaries = 0;
    try {
      // Boundaries mostly repeat the first sample's values, so past a duplicate only random ones help.
      for (const { values, kind } of this.testRun.samples.requests(operation))
        if (!kind.startsWith('boundar') || ++boundaries <= 3) yield values;
    } catch (error) {
      if (!(error instanceof NoSample)) throw error;
    }
  }

  async #fixture(
    operation: Operation,
    setsUp: boolean,
    { path = {} }: RequestValues = {},
  ): Promise<RequestValues> {
    const { plan, document, ledger } = this.testRun;
    const created = (plan.setUp.has(operation) ? ledger.current : [])
      .filter(({ removed }) => !removed)
      .map(({ creation, ids }) => ({
        operationId: creation.operation.id,
        id: ids.at(-1),
        sent: creation.values.body,
        body: jsonOf(creation.reply),
      }));
    let made: RequestValues | undefined;
    try {
      made = (await (setsUp ? plan.setUp.get(operation)?.({ path, created }) : undefined)) ?? undefined;
    } catch (cause) {
      throw new CannotTest(`The set-up of ${operation.id} threw: ${String(cause)}`, { cause });
    }
    if (made !== undefined) checkFixture(document, operation, made);
    const fixture = overlaid({}, plan.fixtures.get(operation), made);
    ledger.give(operation, fixture);
    return fixture;
  }

  /** Fills the path from left to right, so that each resource is made under its parent. */
  async #prerequisites(operation: Operation, fixture: RequestValues): Promise<Prerequisites> {
    const { testRun } = this;
    const names = templateNames(operation.path);
    const ids: unknown[] = [];
    const pathOf = (target: Operation): RequestValues => ({
      path: Object.fromEntries(templateNames(target.path).map((name, index) => [name, ids[index]])),
    });
    let instance: ResourceInstance | undefined;
    for (const [index, name] of names.entries()) {
      const given = getOwn(fixture.path, name);
      const resource = given === undefined ? resourceAt(testRun, operation, name) : undefined;
      const made = resource && (await this.call(resource.create, pathOf(resource.create)));
      instance = made?.instance;
      if (instance?.resource.parents === index)
        ids.splice(
          0,
          index,
          ...Object.values(instance.resource.pathFor(operation, instance.creation.values.path, 0)).slice(
            0,
            index,
          ),
        );
      const lister =
        given === undefined && !instance
          ? (listerOf(testRun, operation, name) ?? (resource?.list && testRun.own(resource.list)))
          : undefined;
      const found = lister && lister !== operation ? await this.#list(lister, pathOf(lister), name) : [];
      const deletesIt = operation.method === 'DELETE' && index === names.length - 1;
      if (deletesIt) for (const id of found) this.listed.add(String(id));
      ids[index] = given ?? instance?.id ?? (deletesIt ? undefined : found[0]);
    }
    const values = ids.some((id) => id !== undefined) ? pathOf(operation) : {};
    if (!instance) return { values: overlaid(values, await this.#linked(operation)) };

    // What hangs on a resource, such as its photo, is there only once it has been put there.
    const writes = { GET: ['PUT'], HEAD: ['PUT'], DELETE: ['PUT', 'POST'] }[operation.method] ?? [];
    const writer = writes.map((method) => testRun.at(method, operation.path)).find(Boolean);
    const isItself =
      instance.resource.parents === names.length - 1 && /\}(?:\.json)?\/?$/.test(operation.path);
    if (writer && !isItself) {
      this.#kept.set(writer, { values });
      await this.call(writer);
      this.#kept.delete(writer);
    }
    return { values, instance };
  }

  async #list(lister: Operation, path: RequestValues, name: string): Promise<unknown[]> {
    const key = `${lister.path} ${Object.values(path.path ?? {}).join()}`;
    if (!this.#lists.has(key)) {
      const done = await this.call(lister, path);
      this.#lists.set(key, done && jsonOf(done.call.reply));
    }
    return listedIds(this.#lists.get(key), name);
  }

  async #linked(operation: Operation): Promise<RequestValues | undefined> {
    const { testRun } = this;
    for (const source of linkSourcesOf(testRun, operation)) {
      const done = await this.call(source);
      const links = done ? linkedValues(testRun.document, source, exchangeOf(done.call)) : [];
      const link = links.find(({ target }) => testRun.own(target) === operation);
      if (link) return link.values;
    }
    return undefined;
  }
}
