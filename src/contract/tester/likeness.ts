import { Outline, parametersOf, templateNames, type Operation } from '../../spec/index.js';
import { examplesIn, examplesOf } from '../samples/examples.js';
import { formsOf, normalizedName } from '../sequences/id-names.js';
import type { Resource } from '../sequences/resources.js';
import { nounOf, routeKey } from '../sequences/routes.js';
import type { Place } from './places.js';
import { before, resourceAt } from './relations.js';
import type { RunContext } from './run-context.js';
import { columnOf, keysHolding, type Table } from './tables.js';

/** What marks the values of a resource's path parameter. */
interface Marks {
  resource: Resource | undefined;
  /** The path before it. */
  collection: string;
  name: string;
  patterns: string[];
  examples: unknown[];
}

type ListedKey = ReturnType<typeof keysHolding>[number];

const SAYS_ID =
  /^(?:the |an? |(?:a )?list of )?(?:[\w'-]+ ){0,2}(?:ids?|identifiers?|primary keys?|uuids?)\b/i;
const RELATION =
  /^(?:duplicate|original|other|primary|master|survivor|target|source|destination|dest|into|from|to|with|before|after|replacement)s?$/;
const PEOPLE =
  /(?:user|account|member|contact|customer|client|agent|employee|author|patient|student|teacher|person|people|staff)s?$/;
const listedKeys = new WeakMap<Table, Map<string, ListedKey | undefined>>();
const marks = new WeakMap<RunContext, Marks[]>();

/** Whether a schema says that its value is an id, whatever its name. */
export function isDescribedAsId({ outline }: Place): boolean {
  return outline.parts.some(
    ({ format, description }) => format === 'uuid' || SAYS_ID.test(description ?? ''),
  );
}

/** The kind of resource at the end of an operation's path parameters. */
export function targetOf(testRun: RunContext, operation: Operation): Resource | undefined {
  return resourceAt(testRun, operation, templateNames(operation.path).at(-1) ?? '');
}

/** Whether a place names a second resource beside the one that an action is on, as the `into` of a merge does. */
export function isCounterpart({ path }: Operation, { names, outline }: Place): boolean {
  return (
    /^(?:merge|move|rename|transfer|replace|swap|copy|link|combine|reassign|reorder)/.test(
      normalizedName(nounOf(path)),
    ) &&
    RELATION.test(normalizedName(names.at(-1) ?? '')) &&
    outline.parts.every(({ format = '' }) => !/date|time|email|ur[il]/.test(format))
  );
}

/** The path parameter whose pattern or example a text shares, as the `from` of a transfer does a warehouse's code. */
export function lookalikeOf(testRun: RunContext, { value, outline }: Place): Marks | undefined {
  if (typeof value !== 'string') return undefined;
  const all = marksOf(testRun);
  const own = examplesIn([...outline.parts]);
  return (
    all.find(({ examples }) => examples.some((one) => one === value || own.includes(one))) ??
    all.find(({ patterns }) => outline.parts.some(({ pattern = '' }) => patterns.includes(pattern)))
  );
}

/** The path parameter that a place is named like, under its noun: the `number` of a `locker` is that of `/lockers/{number}`. */
export function namesakeOf(testRun: RunContext, { path }: Operation, { names }: Place): Marks | undefined {
  const [own = '', holder = normalizedName(nounOf(path))] = names.toReversed().map(normalizedName);
  return marksOf(testRun).find(
    ({ collection, name }) =>
      name === own &&
      !routeKey(path).startsWith(routeKey(collection)) &&
      formsOf(normalizedName(nounOf(collection))).includes(holder),
  );
}

/** The key of another list that has a place's example, or each value that listed rows have under its name. */
export function listedKeyOf(
  { tables }: RunContext,
  operation: Operation,
  place: Place,
  isPerson = false,
): ListedKey | undefined {
  const last = tables.at(-1);
  if (!last) return undefined;
  // Under the last table, so that nothing is kept from before the inventory was whole.
  const known = listedKeys.get(last) ?? new Map<string, ListedKey | undefined>();
  listedKeys.set(last, known);
  const key = JSON.stringify([operation.method, operation.path, place.keys[0], place.names, isPerson]);
  if (!known.has(key)) known.set(key, findListedKey(tables, operation, place, isPerson));
  return known.get(key);
}

function findListedKey(
  tables: readonly Table[],
  operation: Operation,
  place: Place,
  isPerson: boolean,
): ListedKey | undefined {
  const name = place.names.at(-1) ?? '';
  const others = tables.filter(({ list }) => !routeKey(operation.path).startsWith(routeKey(list.path)));
  // That a key holds its own values shows nothing.
  const held = tables.flatMap((one) =>
    one.keys.has(name) && others.includes(one) ? [] : columnOf(one, name).values,
  );
  if (place.outline.has('string') && held.every((value) => Number.isNaN(Number(value)))) {
    const examples = examplesIn([...place.outline.parts]).slice(0, 1);
    const found = [...keysHolding(others, held), ...keysHolding(others, examples)];
    return found.find(({ table }) => table.resource) ?? found[0];
  }
  // Serial numbers start at 1 in every table, so they tell a kind only if there are a few, and no other has them.
  const kinds = isPerson
    ? others.filter(({ list }) => PEOPLE.test(normalizedName(nounOf(list.path))))
    : others;
  const [only, other] = new Set(held).size < 3 ? [] : keysHolding(kinds, held);
  return only?.table.resource && !other ? only : undefined;
}

function marksOf(testRun: RunContext): Marks[] {
  if (!marks.has(testRun)) {
    const { document, operations, samples } = testRun;
    const { shapes } = samples.validators.request;
    const found = operations.flatMap((operation) =>
      parametersOf(document, operation)
        .filter(({ in: location, name }) => location === 'path' && operation.path.endsWith(`{${name}}`))
        .map((parameter): Marks => {
          const { parts } = new Outline(shapes, shapes.of(parameter.schema));
          const examples = [
            ...examplesOf(document, parameter).map(({ value }) => value),
            ...examplesIn([...parts]),
          ];
          return {
            resource: resourceAt(testRun, operation, parameter.name),
            collection: before(operation.path, parameter.name),
            name: normalizedName(parameter.name),
            patterns: parts.flatMap(({ pattern }) => pattern ?? []),
            // Generators write these where the author gave none.
            examples: examples.filter((one) => typeof one === 'string' && !/^(?:string|\d*)$/.test(one)),
          };
        }),
    );
    marks.set(testRun, found);
  }
  return marks.get(testRun) as Marks[];
}
