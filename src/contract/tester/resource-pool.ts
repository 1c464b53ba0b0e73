import { getOwn, isPlainObject, templateNames, type Operation } from '../../spec/index.js';
import type { RequestValues } from '../../wire/index.js';
import { NoSample } from '../samples/no-sample.js';
import { linkedValues, type Exchange } from '../sequences/links.js';
import type { Resource } from '../sequences/resources.js';
import { jsonOf } from './conformance.js';
import { CannotTest, checkFixture } from './options.js';
import { overlaid } from './overlay.js';
import { linkSourcesOf, listedIds, listerOf, referencesIn, resourceAt } from './relations.js';
import { succeeded, type Call, type TestRun } from './test-run.js';

/** A resource that this run created. */
export interface ResourceInstance {
  resource: Resource;
  id: unknown;
  creation: Call;
}

/** The real values that a request needs to get past a 404. */
export interface Prerequisites {
  values: RequestValues;
  /** What the path names, if the run created it. */
  instance?: ResourceInstance;
}

/** An exchange as links and resources read it. */
function exchangeOf({ values, reply }: Call): Exchange {
  return { request: values, response: { status: reply.status, headers: reply.headers, body: jsonOf(reply) } };
}

const MOST_ATTEMPTS = 40;
const MOST_ERRORS = 3;

/** Creates and finds what the requests to one operation need, and deletes it afterwards. */
export class ResourcePool {
  /** Ids that a list showed. They are other people's, so no DELETE may name one. */
  readonly listed = new Set<string>();
  readonly #created: ResourceInstance[] = [];
  readonly #kept = new Map<Operation, Prerequisites>();
  readonly #lists = new Map<string, unknown>();
  /** Operations that are being called further up, or that did not succeed. */
  readonly #unusable = new Set<Operation>();
  readonly #worked = new Map<Operation, RequestValues>();

  constructor(private readonly testRun: TestRun) {}

  /** A sample with real ids and the user's values in it, and whether it is still valid. */
  async complete(operation: Operation, sample: RequestValues): Promise<Prerequisites & { valid: boolean }> {
    const { samples } = this.testRun;
    const fixture = await this.#fixture(operation);
    const prerequisites = this.#kept.get(operation) ?? (await this.#prerequisites(operation, fixture));
    this.#kept.set(operation, prerequisites);
    const references = await this.#references(operation, sample, prerequisites, fixture);
    for (const real of [overlaid(references, prerequisites.values), prerequisites.values, {}]) {
      const values = overlaid(sample, real, fixture);
      if (samples.accepts(operation, values))
        return { values, valid: true, instance: real.path && prerequisites.instance };
    }
    return { values: sample, valid: false };
  }

  /** Takes note of what a call created or used up. */
  record(operation: Operation, call: Call): ResourceInstance | undefined {
    if (!succeeded(call)) return undefined;
    if (operation.method === 'DELETE') {
      const index = this.#created.indexOf(this.#kept.get(operation)?.instance as ResourceInstance);
      if (this.#created[index]?.resource.remove === operation) this.#created.splice(index, 1);
      this.#kept.delete(operation);
    }
    const resource = this.testRun.resources.find(({ create }) => create === operation);
    if (!resource) return undefined;
    const id = resource.idOf(exchangeOf(call));
    if (id === undefined) return undefined;
    return this.#created[this.#created.push({ resource, id, creation: call }) - 1];
  }

  /** Gets one request to an operation to succeed. Its faults are for its own test to report. */
  async call(
    operation: Operation,
    given: RequestValues = {},
  ): Promise<{ call: Call; instance?: ResourceInstance } | undefined> {
    if (this.#unusable.has(operation) || this.testRun.objectionTo(operation)) return undefined;
    this.#unusable.add(operation);
    let [attempts, errors] = [0, 0];
    for (const sample of this.#samples(operation)) {
      const { values, valid } = await this.complete(operation, sample);
      const call = valid ? await this.testRun.send(operation, overlaid(values, given)) : undefined;
      if (call && succeeded(call)) {
        this.#unusable.delete(operation);
        this.#worked.set(operation, sample);
        return { call, instance: this.record(operation, call) };
      }
      // Another sample may get past a duplicate or a business rule, but hardly past anything else.
      if (call && (call.lost || [401, 501].includes(call.status))) break;
      if (call && ![400, 409, 422].includes(call.status) && ++errors >= MOST_ERRORS) break;
      if (++attempts >= MOST_ATTEMPTS) break;
    }
    return undefined;
  }

  /** Deletes what the run created, children first. */
  async clear(...revived: ResourceInstance[]): Promise<void> {
    const { testRun } = this;
    for (const { resource, id, creation } of [...revived, ...this.#created.splice(0)].reverse()) {
      const { remove } = resource;
      if (!remove || testRun.hangs > 0 || this.#unusable.has(remove)) continue;
      const [sample] = this.#samples(remove);
      const { path: _path, ...fixture } = testRun.plan.fixtures.get(remove) ?? {};
      const path = resource.pathFor(remove, creation.values.path, id);
      if (sample) await testRun.send(remove, overlaid(sample, fixture, { path }));
    }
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

  async #fixture(operation: Operation): Promise<RequestValues> {
    const { plan, document } = this.testRun;
    let made: RequestValues | undefined;
    try {
      made = (await plan.setUp.get(operation)?.()) ?? undefined;
    } catch (cause) {
      throw new CannotTest(`The set-up of ${operation.id} threw: ${String(cause)}`, { cause });
    }
    if (made !== undefined) checkFixture(document, operation, made);
    return overlaid({}, plan.fixtures.get(operation), made);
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
      if (instance)
        ids.splice(
          0,
          index,
          ...Object.values(instance.resource.pathFor(operation, instance.creation.values.path, 0)).slice(
            0,
            index,
          ),
        );
      const lister = given === undefined && !instance ? listerOf(testRun, operation, name) : undefined;
      const found = lister ? await this.#list(lister, pathOf(lister), name) : [];
      const deletesIt = operation.method === 'DELETE' && index === names.length - 1;
      if (deletesIt) for (const id of found) this.listed.add(String(id));
      ids[index] = given ?? instance?.id ?? (deletesIt ? undefined : found[0]);
    }
    const values = ids.some((id) => id !== undefined) ? pathOf(operation) : {};
    if (!instance) return { values: overlaid(values, await this.#linked(operation)) };

    // What hangs on a resource, such as its photo, is there only once it has been put there.
    const writes = { GET: ['PUT'], HEAD: ['PUT'], DELETE: ['PUT', 'POST'] }[operation.method] ?? [];
    const writer = writes.map((method) => testRun.at(method, operation.path)).find(Boolean);
    if (writer && !/\}(?:\.json)?\/?$/.test(operation.path)) {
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

  /** A `petId` in a body gets a pet of its own each time, since a request may use its pet up. */
  async #references(
    operation: Operation,
    { body }: RequestValues,
    { values }: Prerequisites,
    fixture: RequestValues,
  ): Promise<RequestValues> {
    const found: [string, unknown][] = [];
    for (const [name, resource] of isPlainObject(body) ? referencesIn(this.testRun, operation, body) : []) {
      if (isPlainObject(fixture.body) && Object.hasOwn(fixture.body, name)) continue;
      const id = getOwn(values.path, name) ?? (await this.call(resource.create))?.instance?.id;
      if (id !== undefined) found.push([name, id]);
    }
    return found.length > 0 ? { body: Object.fromEntries(found) } : {};
  }
}
