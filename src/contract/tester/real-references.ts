import { templateNames, templatePattern, type Operation } from '../../spec/index.js';
import type { RequestValues } from '../../wire/index.js';
import type { Resource } from '../sequences/resources.js';
import type { ResourceInstance } from './call.js';
import { nameOf } from './ledger.js';
import { isSafe } from './options.js';
import { edited, type Edit } from './places.js';
import { referencesIn, type Reference } from './references.js';
import type { TestRun } from './test-run.js';

/** Gives a new resource, or `undefined`. */
type Create = (creator: Operation, path: RequestValues['path']) => Promise<ResourceInstance | undefined>;

const MOST_CREATED = 5;

/**
 * A valid request in which each `petId` or `author` is a resource of the run's own, a new one each time since a request
 * may use it up. Where the data matters, one that cannot be had is left out, or made to name nothing.
 */
export async function withRealReferences(
  testRun: TestRun,
  operation: Operation,
  given: RequestValues,
  create: Create,
): Promise<RequestValues> {
  const open = (values: RequestValues): Reference[] =>
    referencesIn(testRun, operation, values).filter(
      ({ keys, role }) => role !== 'key' && !testRun.ledger.isFixed(operation, keys),
    );
  const edits: Edit[] = [];
  let created = 0;
  for (const reference of open(given)) {
    const { keys, names, role, resource } = reference;
    const inPath =
      given.path?.[names.at(-1) ?? ''] ??
      (role === 'id' && resource && resource.create !== operation
        ? given.path?.[resource.parameter]
        : undefined);
    if (inPath !== undefined && !(role === 'id' && resource?.create === operation))
      edits.push([keys, typed(inPath, reference)]);
    else if (
      resource &&
      resource.create !== operation &&
      (keys[0] === 'body' || !isSafe(operation.method)) &&
      created++ < MOST_CREATED
    ) {
      const path = parentsOf(resource, operation, given);
      const made = path && (await create(resource.create, path));
      if (made) edits.push([keys, typed(nameOf(made, reference.field), reference)]);
    }
  }
  let values = edited(testRun, operation, given, edits);
  const foreign = (): Reference[] =>
    open(values).filter((one) => !testRun.gate.allows(operation, values, one));
  if (isSafe(operation.method) || foreign().length === 0 || (await testRun.isDisposable())) return values;

  const keysOf = (): string[][] =>
    foreign()
      .map(({ keys }) => keys)
      .reverse();
  // The value itself, else the list or the object that needs it.
  for (const cut of [0, 1, 2]) {
    const holders = new Map(
      keysOf().map((keys) => [String(keys.slice(0, keys.length - cut)), keys.slice(0, keys.length - cut)]),
    );
    values = edited(
      testRun,
      operation,
      values,
      [...holders.values()].filter(({ length }) => length > 1).map((keys) => [keys, undefined]),
    );
  }
  for (const { keys, role, outline } of foreign()) {
    // The gate asks the server whether a number is free.
    const ids = outline.has('string')
      ? testRun.fresh.ids()
      : role === 'id'
        ? [1e9 + Number.parseInt(String(testRun.fresh.ids()[1]).slice(0, 7), 16)]
        : [];
    values =
      ids.map((id) => edited(testRun, operation, values, [[keys, id]])).find((one) => one !== values) ??
      values;
  }
  return values;
}

function typed(id: unknown, { value }: Reference): unknown {
  return typeof value === 'string'
    ? String(id)
    : typeof id === 'string' && /^\d{1,15}$/.test(id)
      ? Number(id)
      : id;
}

/** The path for a creator, if it has no parents but those of another operation, or any will do. */
function parentsOf(
  { create: creator, parents }: Resource,
  operation: Operation,
  { path = {} }: RequestValues,
): RequestValues['path'] {
  if (!templatePattern(operation.path).startsWith(templatePattern(creator.path).replace(/[^}]*$/, '')))
    return parents === 0 ? {} : undefined;
  const names = templateNames(operation.path);
  return Object.fromEntries(templateNames(creator.path).map((name, at) => [name, path[names[at] ?? '']]));
}
