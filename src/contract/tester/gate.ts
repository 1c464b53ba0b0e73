import { Outline, parametersOf, templateNames, type Operation } from '../../spec/index.js';
import type { RequestValues } from '../../wire/index.js';
import type { Resource } from '../sequences/resources.js';
import { actionOf } from './actions.js';
import { onReservedHosts } from './addresses.js';
import type { Fresh } from './fresh.js';
import type { Inventory } from './inventory.js';
import type { Ledger } from './ledger.js';
import { isMeasure, isNear } from './numbers.js';
import { isSafe } from './options.js';
import { isListed, placesIn, type Place } from './places.js';
import { referencesIn, subjectOf, type Reference } from './references.js';
import { listedIds, resourceAt } from './relations.js';
import type { RunContext } from './run-context.js';
import { keysHolding } from './tables.js';
import { isUpsert, pickingARow, takesOver } from './upserts.js';

/** A safe method that documents do not have, for asking a path which methods it allows. */
export const HARMLESS_METHOD = 'PROPFIND';

const UNGUESSABLE_LENGTH = 12;
const NOT_OURS = 'would name something that the run did not create';

/** Why a request may not go. */
export interface Objection {
  reason: string;
  /** The value that a fixture could give, if one is at fault. */
  keys?: string[];
}

const notOurs = (keys: string[]): Objection => ({ reason: `${keys.join('/')} ${NOT_OURS}`, keys });

/** Keeps a run from changing what it did not create. `TestRun.send` asks it about every request. */
export class Gate {
  constructor(
    private readonly testRun: RunContext & { ledger: Ledger; fresh: Fresh; inventory: Inventory },
  ) {}

  /** Why a request may not go, if it may not. */
  async objectionTo(
    operation: Operation,
    values: RequestValues,
    method: string,
  ): Promise<Objection | undefined> {
    const { testRun } = this;
    const outward = placesIn(testRun, operation, values).find(
      (place) =>
        onReservedHosts(place) !== place.value &&
        !isListed(place.outline) &&
        !testRun.ledger.isFixed(operation, place.keys),
    );
    const onlyReads =
      isSafe(method) ||
      method === HARMLESS_METHOD ||
      (method === operation.method && actionOf(operation) === 'reads');
    if (testRun.disposable || (onlyReads && !outward)) return undefined;
    const references = referencesIn(testRun, operation, values);
    const objection = outward
      ? {
          reason: `${outward.keys.join('/')} would name a host that is not reserved for examples`,
          keys: outward.keys,
        }
      : ((await this.#toTarget(operation, values, method, references)) ??
        (await this.#toReferences(operation, values, references)) ??
        this.#toListed(operation, values, references) ??
        (await this.#toUpsert(operation, values, references)));
    if (objection !== undefined) return (await testRun.isDisposable()) ? undefined : objection;
    await this.#noteForeign(operation, values);
    return undefined;
  }

  /** Whether a reference is known to name nothing of anyone else's, with no request to find out. */
  allows(operation: Operation, values: RequestValues, reference: Reference): boolean {
    const { keys, names, value } = reference;
    const { fresh, ledger } = this.testRun;
    const repeatsPath = String(values.path?.[names.at(-1) ?? '']) === String(value);
    return (
      repeatsPath ||
      fresh.made(value) ||
      ledger.isFixed(operation, keys) ||
      ledger.find(reference.resource, value, reference.field) !== undefined
    );
  }

  /** What a request acts on must be the run's own, be new, or come from the operation's fixture. */
  async #toTarget(
    operation: Operation,
    values: RequestValues,
    method: string,
    references: Reference[],
  ): Promise<Objection | undefined> {
    const { testRun } = this;
    const { ledger } = testRun;
    const names = this.#namesIn(operation);
    const isOwn = (name: string): boolean =>
      ledger.find(resourceAt(testRun, operation, name), values.path?.[name]) !== undefined;
    const stranger = names.find(
      (name) => !isOwn(name) && !ledger.wasGiven(operation, name, values.path?.[name]),
    );
    const subject = subjectOf(testRun, operation);
    if (stranger !== undefined) {
      const key = values.path?.[stranger];
      const mayCreate = method === 'PUT' && subject?.create === operation && stranger === subject.parameter;
      const isFree =
        mayCreate &&
        testRun.fresh.made(key) &&
        (subject.read
          ? await this.#isVacant(subject, values, key)
          : String(key).length >= UNGUESSABLE_LENGTH);
      return isFree ? undefined : notOurs(['path', stranger]);
    }
    const last = names.at(-1);
    if (last !== undefined && isOwn(last)) return undefined;
    if (method !== operation.method) return { reason: 'the method is not documented' };
    const creates = method === 'POST' && subject?.create === operation;
    if (creates || (last !== undefined && ledger.isFixed(operation, ['path', last]))) return undefined;
    if (actionOf(operation) !== 'unknown') return undefined;
    // A server may ignore a filter such as `parentId`, so only a POST is made safe by naming any resource of ours.
    const isTarget = ({ keys, role, resource, value, field }: Reference): boolean =>
      ledger.isFixed(operation, keys) ||
      ((method === 'POST' || role !== 'foreign') && ledger.find(resource, value, field) !== undefined);
    if (references.some(isTarget)) return undefined;
    if (method === 'POST') return { reason: 'it is an action, and may change what the run did not create' };
    if (/\}\/?$/.test(operation.path) && last === undefined) return { reason: `its path ${NOT_OURS}` };
    return {
      reason: `it would ${method === 'DELETE' ? 'delete' : 'change'} a whole collection, or a singleton that the run cannot restore`,
    };
  }

  async #toReferences(
    operation: Operation,
    values: RequestValues,
    references: Reference[],
  ): Promise<Objection | undefined> {
    if (typeof values.body === 'string' && /<(?:\w+[-_:])?(?:id|\w*Id)>|<[^>]*\sid=/.test(values.body))
      return { reason: `an id in the XML ${NOT_OURS}`, keys: ['body'] };
    const flag = placesIn(this.testRun, operation, values).find(
      (place) => takesOver(this.testRun.tables, place) && !this.testRun.ledger.isFixed(operation, place.keys),
    );
    if (flag) return { reason: `${flag.keys.join('/')} would be taken from another row`, keys: flag.keys };
    for (const reference of references) {
      if (this.allows(operation, values, reference)) continue;
      const { role, resource, value, keys } = reference;
      const isChosen = role === 'key' || (role === 'id' && resource?.create === operation);
      if (!isChosen || !resource || !(await this.#isVacant(resource, values, value))) return notOurs(keys);
    }
    return undefined;
  }

  /** Whatever its name, a value that a list shows as the key of a row may name that row. */
  #toListed(operation: Operation, values: RequestValues, references: Reference[]): Objection | undefined {
    const { tables } = this.testRun;
    if (actionOf(operation) === 'signs in') return undefined;
    const place = this.#unaccounted(operation, values, references).find(
      (one) =>
        !isListed(one.outline) &&
        (isNear(tables, one) || (one.outline.has('string') && keysHolding(tables, [one.value]).length > 0)),
    );
    return place && { reason: `${place.keys.join('/')} may name a row that is there`, keys: place.keys };
  }

  /** Any POST may overwrite a row that it finds by its values, unless it lies under a resource of the run's own. */
  async #toUpsert(
    operation: Operation,
    values: RequestValues,
    references: Reference[],
  ): Promise<Objection | undefined> {
    const { testRun } = this;
    if (operation.method !== 'POST' || actionOf(operation) === 'signs in') return undefined;
    if (this.#isUnderOwn(operation, values) || references.some(({ role }) => role === 'key'))
      return undefined;
    const saysSo = isUpsert(operation);
    const hasNewText = placesIn(testRun, operation, values).some(({ value }) => testRun.fresh.made(value));
    const isNew = hasNewText || testRun.ledger.mentionsIn(operation, values).length > 0;
    // A few rows often differ in their status or their price, so those count only where nothing else could.
    const doubtful = this.#unaccounted(operation, values, references).filter(
      (one) =>
        one.keys[0] === 'body' &&
        (typeof one.value === 'string'
          ? saysSo || !isNew || !isListed(one.outline)
          : typeof one.value === 'number' && (saysSo ? !hasNewText : !isNew || !isMeasure(one))),
    );
    if (doubtful.length === 0) return undefined;
    const list = testRun.at('GET', operation.path);
    const { rows } = (list && (await testRun.inventory.first(list, values.path))) ?? {};
    const { keys } = (rows ? pickingARow(rows, doubtful, saysSo || !isNew) : saysSo && doubtful[0]) || {};
    return keys && { reason: `it may update a row that is there, by ${keys.join('/')}`, keys };
  }

  /** The places whose values are neither random, nor from a fixture, nor references that have been checked. */
  #unaccounted(operation: Operation, values: RequestValues, references: Reference[]): Place[] {
    const { fresh, ledger } = this.testRun;
    const named = references.map(({ keys }) => String(keys));
    return placesIn(this.testRun, operation, values).filter(
      ({ keys, value }) =>
        !named.includes(String(keys)) && !ledger.isFixed(operation, keys) && !fresh.made(value),
    );
  }

  #isUnderOwn(operation: Operation, values: RequestValues): boolean {
    return this.testRun.ledger.mentionsIn(operation, values).some(({ keys }) => keys[0] === 'path');
  }

  async #isVacant({ read, create, pathFor }: Resource, values: RequestValues, id: unknown): Promise<boolean> {
    const parents = Object.values(values.path ?? {});
    const path = Object.fromEntries(templateNames(create.path).map((name, at) => [name, parents[at]]));
    return read !== undefined && (await this.testRun.read(read, pathFor(read, path, id)))?.status === 404;
  }

  /** Before the first create of a kind, the list shows which ids in its answers would not be new. */
  async #noteForeign(operation: Operation, values: RequestValues): Promise<void> {
    const { testRun } = this;
    const resource = testRun.resources.find(({ create }) => create === operation);
    if (!resource?.list || this.#isUnderOwn(operation, values) || testRun.ledger.foreign.has(resource))
      return;
    const list = testRun.own(resource.list);
    const pages = await testRun.inventory.first(list, resource.pathFor(list, values.path, undefined));
    testRun.ledger.foreign.set(resource, new Set(listedIds(pages?.rows, resource.parameter).map(String)));
  }

  /** The path's parameters, less those whose values are listed, which are as good as text. */
  #namesIn(operation: Operation): string[] {
    const { shapes } = this.testRun.samples.validators.request;
    const listed = parametersOf(this.testRun.document, operation).filter(
      (one) => one.in === 'path' && isListed(new Outline(shapes, shapes.of(one.schema))),
    );
    return templateNames(operation.path).filter(
      (name) => resourceAt(this.testRun, operation, name) ?? !listed.some((one) => one.name === name),
    );
  }
}
