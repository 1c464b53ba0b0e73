import { isDeepStrictEqual } from 'node:util';
import { Outline, requestBodyOf, type Operation } from '../../spec/index.js';
import type { RequestValues } from '../../wire/index.js';
import { formsOf, normalizedName } from '../sequences/id-names.js';
import type { Resource } from '../sequences/resources.js';
import { nounOf, routeKey } from '../sequences/routes.js';
import { isPlural } from './actions.js';
import {
  isCounterpart,
  isDescribedAsId,
  listedKeyOf,
  lookalikeOf,
  namesakeOf,
  targetOf,
} from './likeness.js';
import { isBare, isUnexplained } from './numbers.js';
import { isListed, placesIn, type Place } from './places.js';
import type { RunContext } from './run-context.js';

/** A value in a query or a body that may name a resource. */
export interface Reference extends Place {
  /** `id` and `key` name what the operation itself is about. A key, such as a slug, is the client's to choose. */
  role: 'id' | 'key' | 'foreign';
  /** Its kind, if the run can create that. */
  resource: Resource | undefined;
  /** The property that it names the resource by, where that is not the one in the resource's path. */
  field?: string;
}

type Meaning = Omit<Reference, keyof Place>;

/** Names of what a server often keeps unique. */
export const UNIQUE =
  /^(?:\w*e?mail(?:address)?|(?:user|display|host|domain|file)?name|login|handle|slug|title|label|sku|isbn|code|key)$/;

const ID_WORD = /(?:(?:^|[_.-])(?:id|uuid|guid|pk|Id|ID|UUID)|(?<=[a-z\d])(?:Id|ID|Uuid|UUID|Guid))s?$/;
const PERSON = /^(?:author|owner|assignee|creator|createdby|user|member|manager|reviewer)s?$/;
// Named after who did something, as `written_by` and `translator` are. Its kind cannot be told.
const AGENT = /(?:by|er|or|ee|ant|ent|ist)s?$/;
const QUANTITY =
  /(?:number|order|counter|[mlt](?:et|it|im)er|quarter|chapter|[^r]ier|layer|buffer|power|after|per|factor|floor|colou?r|error|minor|major|cursor|[cd]ent|degree|fee|year|hour)s?$/;
const KEY_WORD =
  /(?:[_.-](?:key|slug|code|sku|handle|name|number|ref|reference)|(?<=[a-z\d])(?:Key|Slug|Code|Sku|SKU|Handle|Name|Number|Ref|Reference))$/;
// Codes that name goods wherever they stand.
const NATURAL_KEY = /^(?:sku|isbn|upc|ean|gtin|barcode)s?$/;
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
    if (place.value === '' || place.outline.types?.has('boolean')) return [];
    const isId = ID_WORD.test(name);
    const path = place.names.map(normalizedName);
    const isOwn =
      place.keys[0] === 'body'
        ? subject?.idPaths.some((one) => isDeepStrictEqual(one, path))
        : /^ids?$/i.test(name);
    if (isOwn) return [{ ...place, role: isId ? 'id' : 'key', resource: subject }];
    if (isListed(place.outline)) return [];
    const keyed = isId ? undefined : byKey(testRun, operation, place, subject);
    if (keyed) return [{ ...place, ...keyed }];
    const stem = normalizedName(name.replace(ID_WORD, '') || holder);
    const second = isId && isCounterpart(operation, { ...place, names: [stem] });
    const resource =
      stem === 'parent'
        ? subject
        : (kindOf(testRun, stem, isId) ?? (second ? targetOf(testRun, operation) : undefined));
    const isNamedAfter = resource
      ? resource !== subject || stem === 'parent'
      : collectionsOf(testRun).has(stem);
    const isPerson =
      !place.outline.has('string') &&
      (PERSON.test(stem) || (isBare(place) && AGENT.test(stem) && !QUANTITY.test(stem)));
    const isById =
      isId || (place.outline.integral && /slug|name|key|code|handle/i.test(resource?.parameter ?? ''));
    const field = isById && resource && !hasPath(resource, 'id') ? 'id' : undefined;
    if (isId || isPerson || (isNamedAfter && !GENERIC.test(stem))) {
      const listed =
        resource || isNamedAfter ? undefined : byRows(testRun, operation, place, AGENT.test(stem));
      return [{ ...place, role: 'foreign', resource, field, ...listed }];
    }
    const alike = byLikeness(testRun, operation, place);
    return alike ? [{ ...place, ...alike }] : [];
  });
}

/** What a value names, if only its action, its pattern, its example, its description or the server's rows say that it names anything. */
function byLikeness(testRun: RunContext, operation: Operation, place: Place): Meaning | undefined {
  const isSecond = isCounterpart(operation, place);
  const target = isSecond ? targetOf(testRun, operation) : undefined;
  if (target) {
    const renames = /^(?:move|rename)$/.test(nounOf(operation.path)) && !hasPath(target, 'id');
    return { role: renames ? 'key' : 'foreign', resource: target };
  }
  const namesake = namesakeOf(testRun, operation, place);
  if (namesake) return { role: 'foreign', resource: namesake.resource };
  // Those get new letters, and so name nothing.
  if (UNIQUE.test(normalizedName(place.names.at(-1) ?? ''))) return undefined;
  const lookalike = lookalikeOf(testRun, place);
  const mayName = place.outline.has('string') || isUnexplained(testRun.tables, place);
  const listed = mayName && !lookalike?.resource ? byRows(testRun, operation, place) : undefined;
  if (listed) return listed;
  const names = lookalike !== undefined || isSecond || isDescribedAsId(place);
  return names ? { role: 'foreign', resource: lookalike?.resource } : undefined;
}

/** What a value names, by the rows that the server lists. */
function byRows(
  testRun: RunContext,
  operation: Operation,
  place: Place,
  isPerson = false,
): Meaning | undefined {
  const listed = listedKeyOf(testRun, operation, place, isPerson);
  if (!listed) return undefined;
  const { resource } = listed.table;
  const field = normalizedName(listed.key);
  return { role: 'foreign', resource, field: resource && !hasPath(resource, field) ? field : undefined };
}

/** What a `newKey`, a `projectSlug` or the `sku` of an order's line names. */
function byKey(
  testRun: RunContext,
  operation: Operation,
  { names }: Place,
  subject: Resource | undefined,
): Meaning | undefined {
  const name = names.at(-1) ?? '';
  const whole = normalizedName(name);
  const target = targetOf(testRun, operation);
  if (target && whole.startsWith('new') && hasPath(target, whole.slice('new'.length)))
    return { role: 'key', resource: target };
  if (NATURAL_KEY.test(whole)) {
    const field = whole.replace(/s$/, '');
    const resource = testRun.resources.find(
      (one) => hasPath(one, field) || isSentTo(testRun, one.create, field),
    );
    const isOwn = resource ? resource === subject : names.length === 1 && subject !== undefined;
    return isOwn ? undefined : { role: 'foreign', resource, field };
  }
  const field = normalizedName(KEY_WORD.exec(name)?.[0] ?? '');
  if (field === '') return undefined;
  const stem = whole.slice(0, -field.length);
  const resource = kindOf(testRun, stem, true);
  if (!resource) {
    const isOther = field !== 'name' && !formsOf(normalizedName(nounOf(operation.path))).includes(stem);
    return isOther && collectionsOf(testRun).has(stem) ? { role: 'foreign', resource } : undefined;
  }
  if (resource === subject) return undefined;
  if (hasPath(resource, field)) return { role: 'foreign', resource };
  // A `customerName` is only text, unless customers go by their names.
  return field !== 'name' && (isSentTo(testRun, resource.create, field) || /^(?:number|ref)/.test(field))
    ? { role: 'foreign', resource, field }
    : undefined;
}

function hasPath({ idPaths }: Resource, name: string): boolean {
  return idPaths.some((path) => String(path) === name);
}

function isSentTo({ document, samples }: RunContext, operation: Operation, name: string): boolean {
  const { shapes } = samples.validators.request;
  return (requestBodyOf(document, operation)?.content ?? []).some(({ schema }) =>
    [...new Outline(shapes, shapes.of(schema)).names].map(normalizedName).includes(name),
  );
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

/** The nouns before a parameter in any path, and the plurals that can be listed, in each of their forms. */
function collectionsOf(testRun: RunContext): Set<string> {
  if (!collections.has(testRun)) {
    const nouns = testRun.operations.flatMap(({ method, path }) => [
      ...(path.match(/[^/{}]+(?=\/\{)/g) ?? []),
      ...(method === 'GET' && isPlural(normalizedName(nounOf(path))) ? [nounOf(path)] : []),
    ]);
    collections.set(testRun, new Set(nouns.map(normalizedName).flatMap(formsOf)));
  }
  return collections.get(testRun) as Set<string>;
}
