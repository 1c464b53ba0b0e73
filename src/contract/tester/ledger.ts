import { isPlainObject, templateNames, templatePattern, valueAt, type Operation } from '../../spec/index.js';
import type { RequestValues } from '../../wire/index.js';
import { findKeys, valueTree } from '../sequences/id-names.js';
import type { Exchange } from '../sequences/links.js';
import type { Resource } from '../sequences/resources.js';
import { actionOf, makesCopy } from './actions.js';
import { jsonOf } from './conformance.js';
import { isSafe } from './options.js';
import { withValue } from './places.js';
import { referencesIn } from './references.js';
import { before, resourceAt } from './relations.js';
import type { Leftover } from './result.js';
import type { Call, Mention, ResourceInstance } from './call.js';
import type { RunContext } from './run-context.js';
import { textOf } from './tables.js';

/** An exchange as links and resources read it. */
export function exchangeOf({ values, reply }: Call): Exchange {
  return { request: values, response: { status: reply.status, headers: reply.headers, body: jsonOf(reply) } };
}

/** What names a resource: its id, or a `field` of what its creation gave or was sent, if there is one. */
export function nameOf({ creation, id }: ResourceInstance, field: string | undefined): unknown {
  for (const body of field === undefined ? [] : [jsonOf(creation.reply), creation.values.body]) {
    const keys = findKeys(valueTree(body), [[field as string], ['data', field as string]]);
    if (keys) return valueAt(body, keys);
  }
  return id;
}

/** What the run has created, and what the user has given it. */
export class Ledger {
  /** The operation under test. */
  tested: Operation | undefined;
  /** What its test has created. Ids of earlier tests may have passed to others by now. */
  current: ResourceInstance[] = [];
  /** The unsafe operations that have succeeded in its test. */
  readonly written = new Set<Operation>();
  /** The latest fixture of each operation. */
  readonly fixtures = new Map<Operation, RequestValues>();
  /** The ids that a list showed before the run created any. */
  readonly foreign = new Map<Resource, Set<string>>();
  /** Whether a kind can still be read after its DELETE, where the run has looked. */
  readonly survives = new Map<Resource, boolean>();
  readonly #all: ResourceInstance[] = [];
  /** Successes that seem to have added something, but gave no id. What `outlives` does not go with the resource in its path. */
  readonly #nameless: { call: Call; outlives?: boolean }[] = [];
  readonly #given = new Set<string>();

  constructor(private readonly testRun: RunContext & { fresh: { made(value: unknown): boolean } }) {}

  /** Starts the test of an operation. */
  begin(operation: Operation): void {
    [this.tested, this.current] = [operation, []];
    this.written.clear();
    this.#given.clear();
  }

  /** Takes note of a fixture. */
  give(operation: Operation, fixture: RequestValues): void {
    this.fixtures.set(operation, fixture);
    for (const [name, value] of Object.entries(fixture.path ?? {}))
      this.#given.add(keyOf(operation, name, value));
  }

  /** Whether any fixture of this test has a value at this point of a path. */
  wasGiven(operation: Operation, name: string, value: unknown): boolean {
    return this.#given.has(keyOf(operation, name, value));
  }

  /** Whether an operation's own fixture has a value under some keys. */
  isFixed(operation: Operation, keys: string[]): boolean {
    return valueAt(this.fixtures.get(operation), keys) !== undefined;
  }

  /** The run's own resource of a kind with an id, or with that value in a `field`. */
  find(resource: Resource | undefined, id: unknown, field?: string): ResourceInstance | undefined {
    return this.current.findLast(
      (one) =>
        one.resource === resource &&
        (field ? [nameOf(one, field)] : one.ids).some(
          (had) => typeof id !== 'object' && String(had) === String(id),
        ),
    );
  }

  /** Whether any test of the run has created a resource of a kind with an id. */
  hasCreated(resource: Resource, id: unknown): boolean {
    return this.#all.some((one) => one.resource === resource && textOf(one.ids.at(-1)) === textOf(id));
  }

  /** Each of the run's own resources that a request names, in the path first. */
  mentionsIn(operation: Operation, values: RequestValues): Mention[] {
    if (this.current.length === 0) return [];
    const inPath = templateNames(operation.path).map((name) => ({
      keys: ['path', name],
      value: values.path?.[name],
      resource: resourceAt(this.testRun, operation, name),
      field: undefined,
    }));
    return [...inPath, ...referencesIn(this.testRun, operation, values)].flatMap(
      ({ keys, value, resource, field }) => {
        const instance = this.find(resource, value, field);
        return instance ? { keys, value, field, instance, changes: [...instance.changes.values()] } : [];
      },
    );
  }

  /** A request whose path has the present ids of what was renamed. */
  followed(operation: Operation, values: RequestValues): RequestValues {
    if (this.current.every(({ ids }) => ids.length === 1)) return values;
    return this.mentionsIn(operation, values)
      .filter(({ keys }) => keys[0] === 'path')
      .reduce(
        (result, { keys, instance }) => withValue(result, keys, instance.ids.at(-1)) as RequestValues,
        values,
      );
  }

  /** Takes note of what a call that succeeded has created, renamed or removed. */
  async note(call: Call): Promise<void> {
    const { operation, mentions } = call;
    if (isSafe(operation.method)) return;
    this.written.add(operation);
    const resource = this.testRun.resources.find(({ create }) => create === operation);
    const action = actionOf(operation);
    if ((resource && this.#isCreation(call, resource)) || action === 'adds')
      return this.#noteCreation(call, resource);
    // NestJS answers every POST with 201.
    if (action === 'reads' || action === 'signs out') return;
    const instance = mentions.findLast(({ keys }) => keys[0] === 'path')?.instance;
    const isUpdate = instance?.resource.update.includes(operation);
    const isAnother = instance && !isUpdate && this.#showsAnother(call, instance);
    // The id of a job that makes the copy, or of a row that an action only shows, is not the run's to delete.
    if (isAnother && makesCopy(operation)) return this.#noteCopy(call, instance);
    const hasCreated = call.status === 201 && !isUpdate;
    // A 201 with a list is what a split answers.
    const isSplit = hasCreated && Array.isArray(jsonOf(call.reply));
    const outlives = makesCopy(operation) || isSplit || (isAnother && !this.#sentKey(call, instance));
    if (outlives || hasCreated) this.#nameless.push({ call, outlives });
    if (!instance) return;
    instance.removed =
      operation === instance.resource.remove ||
      (instance.removed && !(call.status === 201 && instance.resource.update.includes(operation)));
    if (operation === instance.resource.remove) instance.removal ??= call;
    if (!(await this.#noteRename(call, instance))) instance.changes.set(operation, call);
  }

  /** What is still there of all that the run created, by the operation that made it. */
  leftovers(): Leftover[] {
    const stays = ({ mentions }: Call): boolean =>
      !mentions.some(({ keys, instance }) => keys[0] === 'path' && instance.removed);
    const found = new Map<Operation, Leftover>();
    const add = ({ operation }: Call, reason: string, id?: unknown): void => {
      const entry = found.get(operation) ?? { createdBy: operation.id, count: 0, ids: [], reason };
      entry.count++;
      if (id !== undefined) entry.ids.push(String(id));
      found.set(operation, entry);
    };
    for (const { creation, resource, ids, refusal } of this.#all.filter(
      (one) => !one.removed && stays(one.creation),
    ))
      add(
        creation,
        resource.remove
          ? `${resource.remove.id} did not remove them${refusal ? ` (${refusal})` : ''}`
          : 'the document has no way to delete them',
        ids.at(-1),
      );
    for (const { creation, resource, ids, removal } of this.#all)
      if (
        removal &&
        this.survives.get(resource) &&
        !found.get(creation.operation)?.ids.includes(String(ids.at(-1)))
      )
        add(creation, `they can still be read after ${removal.operation.id}`, ids.at(-1));
    for (const { call, outlives } of this.#nameless)
      if (outlives || stays(call))
        add(
          call,
          outlives || this.#hasDeleteUnder(call.operation)
            ? 'the run has no id that it may delete them by'
            : 'the document has no DELETE under its path',
        );
    return [...found.values()];
  }

  #hasDeleteUnder(operation: Operation): boolean {
    return this.testRun.operations.some(
      ({ method, path }) => method === 'DELETE' && path.startsWith(operation.path),
    );
  }

  /** A PUT creates only under a random key that the run does not hold yet. */
  #isCreation({ operation, values }: Call, resource: Resource): boolean {
    const key = values.path?.[resource.parameter];
    return operation.method === 'POST' || (this.testRun.fresh.made(key) && !this.find(resource, key));
  }

  #noteCreation(call: Call, resource: Resource | undefined): void {
    const id = resource?.idOf(exchangeOf(call));
    if (!resource || id === undefined) return void this.#nameless.push({ call });
    // A server may answer with one that it had already.
    const hadIt =
      call.status === 200 &&
      call.operation.method === 'POST' &&
      ['200', '201'].every((status) => status in (call.operation.object.responses ?? {}));
    if (!this.testRun.disposable && this.foreign.get(resource)?.has(String(id))) return;
    // It may as well be new, so the report lists it.
    if (!this.testRun.disposable && hadIt)
      return void (this.find(resource, id) ?? this.#nameless.push({ call }));
    const known = this.find(resource, id);
    const isSame =
      known &&
      !known.removed &&
      String(Object.values(known.creation.values.path ?? {})) ===
        String(Object.values(call.values.path ?? {}));
    call.created = isSame
      ? known
      : { resource, id, ids: [id], creation: call, changes: new Map(), removed: false };
    if (!isSame) for (const list of [this.current, this.#all]) list.push(call.created);
  }

  /** Only a key that the request itself sent is followed, since the gate has seen that nobody had that. */
  async #noteRename(call: Call, instance: ResourceInstance): Promise<boolean> {
    const { resource, ids, creation } = instance;
    const sent = this.#sentKey(call, instance);
    if (sent === undefined || String(sent) === String(ids.at(-1)) || call.operation === resource.remove)
      return false;
    const shown = shownId(call, resource);
    if (shown !== undefined && String(shown).toLowerCase() !== String(sent).toLowerCase()) return false;
    const old =
      resource.read &&
      (await this.testRun.read(
        resource.read,
        resource.pathFor(resource.read, creation.values.path, ids.at(-1)),
      ));
    if (!old || old.status === 404) {
      call.renamed = { instance, id: shown ?? sent };
      ids.push(call.renamed.id);
      return true;
    }
    // Where the key is the primary one, an ORM saves a copy.
    if (shown !== undefined) this.#noteCopy(call, instance);
    return false;
  }

  #sentKey({ operation, values }: Call, { resource }: ResourceInstance): unknown {
    return referencesIn(this.testRun, operation, values).find(
      (one) => one.role === 'key' && one.resource === resource,
    )?.value;
  }

  /** Whether a POST answered with a resource of the same kind that the run has not seen. */
  #showsAnother(call: Call, { resource, creation }: ResourceInstance): boolean {
    const id = call.operation.method === 'POST' ? shownId(call, resource) : undefined;
    const isSeen = this.find(resource, id) ?? this.foreign.get(resource)?.has(String(id));
    return id !== undefined && !isSeen && isAlike(call, creation);
  }

  #noteCopy(call: Call, { resource, creation }: ResourceInstance): void {
    const id = shownId(call, resource);
    const copy = { resource, creation, id, ids: [id], changes: new Map(), removed: false };
    for (const list of [this.current, this.#all]) list.push(copy);
  }
}

function shownId(call: Call, resource: Resource): unknown {
  return resource.idOf({ request: {}, response: exchangeOf(call).response });
}

/** Whether an answer has each property that another has, inside an envelope too. */
function isAlike(call: Call, model: Call): boolean {
  const covers = (one: unknown, other: unknown, depth: number): boolean =>
    depth === 0 ||
    !isPlainObject(other) ||
    (isPlainObject(one) &&
      Object.keys(other).every((key) => key in one && covers(one[key], other[key], depth - 1)));
  const body = jsonOf(model.reply);
  return isPlainObject(body) && covers(jsonOf(call.reply), body, 2);
}

function keyOf({ path }: Operation, name: string, value: unknown): string {
  return `${templatePattern(before(path, name))} ${String(value)}`;
}
