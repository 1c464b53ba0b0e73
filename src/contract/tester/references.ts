import { isDeepStrictEqual } from 'node:util';
import type { Operation } from '../../spec/index.js';
import type { RequestValues } from '../../wire/index.js';
import { formsOf, normalizedName } from '../sequences/id-names.js';
import type { Resource } from '../sequences/resources.js';
import { nounOf, routeKey } from '../sequences/routes.js';
import { isListed, placesIn, type Place } from './places.js';
import type { RunContext } from './run-context.js';

/** A value in a query or a body that may name a resource. */
export interface Reference extends Place {
  /** `id` and `key` name what the operation itself is about. A key, such as a slug, is the client's to choose. */
  role: 'id' | 'key' | 'foreign';
  /** Its kind, if the run can create that. */
  resource: Resource | undefined;
}

const ID_WORD = /(?:(?:^|[_.-])(?:id|uuid|guid|pk|Id|ID|UUID)|(?<=[a-z\d])(?:Id|ID|Uuid|UUID|Guid))s?$/;
const PERSON = /^(?:author|owner|assignee|creator|createdby|user|member|manager|reviewer)s?$/;
// Named after who did something, as `written_by` and `translator` are. Its kind cannot be told.
const AGENT = /(?:by|er|or|ee|ant|ent|ist)s?$/;
const QUANTITY =
  /(?:number|order|counter|[mlt](?:et|it|im)er|quarter|chapter|[^r]ier|layer|buffer|power|after|per|factor|floor|colou?r|error|minor|major|cursor|[cd]ent|degree|fee|year|hour)s?$/;
const GENERIC = /^(?:name|key|slug|code|title|type|path|version|number)$/;
const collections = new WeakMap<RunContext, Set<string>>();

/** The kind of resource that an operation creates, changes or deletes. */
export function subjectOf({ resources }: RunContext, operation: Operation): Resource | undefined {
  return (
    resources.find(({ create, update, remove }) => [create, remove, ...update].includes(operation)) ??
    resources.find(({ create }) => routeKey(create.path) === routeKey(operation.path))
  );
}

/** The places of a request that are named like an id, or after a resource of the document. */
export function referencesIn(testRun: RunContext, operation: Operation, values: RequestValues): Reference[] {
  const subject = subjectOf(testRun, operation);
  return placesIn(testRun, operation, values).flatMap((place): Reference[] => {
    const [name = '', holder = ''] = place.names.toReversed();
    if (place.value === '' || isListed(place.outline) || place.outline.types?.has('boolean')) return [];
    const isId = ID_WORD.test(name);
    const path = place.names.map(normalizedName);
    const isOwn =
      place.keys[0] === 'body'
        ? subject?.idPaths.some((one) => isDeepStrictEqual(one, path))
        : /^ids?$/i.test(name);
    if (isOwn) return [{ ...place, role: isId ? 'id' : 'key', resource: subject }];
    const stem = normalizedName(name.replace(ID_WORD, '') || holder);
    const resource = stem === 'parent' ? subject : kindOf(testRun, stem, isId);
    const isNamedAfter = resource
      ? resource !== subject || stem === 'parent'
      : collectionsOf(testRun).has(stem);
    const isPerson =
      !place.outline.has('string') &&
      (PERSON.test(stem) || (isBare(place) && AGENT.test(stem) && !QUANTITY.test(stem)));
    return isId || isPerson || (isNamedAfter && !GENERIC.test(stem))
      ? [{ ...place, role: 'foreign', resource }]
      : [];
  });
}

/** An integer with no upper bound of its own, which is how generators write a foreign key. */
function isBare({ outline }: Place): boolean {
  return outline.integral && outline.parts.every(({ maximum = Infinity }) => maximum > 2 ** 30);
}

function kindOf(testRun: RunContext, stem: string, isId: boolean): Resource | undefined {
  const forms = formsOf(stem);
  const find = (test: (noun: string) => boolean): Resource | undefined =>
    testRun.resources.find(({ create }) => formsOf(normalizedName(nounOf(create.path))).some(test));
  return (
    find((noun) => forms.includes(noun)) ??
    testRun.resources.find(
      ({ parameter }) => stem !== '' && normalizedName(parameter) === (isId ? `${stem}id` : stem),
    ) ??
    (isId ? find((noun) => stem.endsWith(noun)) : undefined) ??
    (PERSON.test(stem) ? find((noun) => noun === 'user') : undefined)
  );
}

/** The nouns before a parameter in any path, in each of their forms. */
function collectionsOf(testRun: RunContext): Set<string> {
  if (!collections.has(testRun)) {
    const nouns = testRun.operations.flatMap(({ path }) => path.match(/[^/{}]+(?=\/\{)/g) ?? []);
    collections.set(testRun, new Set(nouns.map(normalizedName).flatMap(formsOf)));
  }
  return collections.get(testRun) as Set<string>;
}
