import { isObject, responsesOf, templatePattern, type Operation } from '../../spec/index.js';
import { isId, normalizedName } from '../sequences/id-names.js';
import { linksOf } from '../sequences/links.js';
import type { Resource } from '../sequences/resources.js';
import { isSafe } from './options.js';
import type { RunContext } from './run-context.js';

const linkSources = new WeakMap<RunContext, Map<Operation, Operation[]>>();

/** The kind of resource that a path parameter names. */
export function resourceAt(
  { resources }: RunContext,
  { path }: Operation,
  name: string,
): Resource | undefined {
  const pattern = templatePattern(`${before(path, name)}{}`);
  const exact = resources.find(({ read, remove, parameter }) => {
    const item = (read ?? remove)?.path ?? '';
    return templatePattern(`${before(item, parameter)}{}`) === pattern;
  });
  if (exact || !before(path, name).includes('{') || /^(?:id|uuid|pk|name|key|slug|code|number)$/i.test(name))
    return exact;
  // As `/teams/{id}/members/{username}` names one of `/users/{username}`.
  const [only, other] = resources.filter(({ parents, parameter }) => parents === 0 && parameter === name);
  return other ? undefined : only;
}

/** The GET that lists the resources that a path parameter names. */
export function listerOf(testRun: RunContext, { path }: Operation, name: string): Operation | undefined {
  const above = before(path, name);
  if (!above.endsWith('/')) return undefined;
  const bare = above.slice(0, -1);
  return [bare, above, `${bare}s`, `${bare}.json`].map((one) => testRun.at('GET', one)).find(Boolean);
}

/** The ids in the answer of a list, which may be wrapped. */
export function listedIds(body: unknown, parameter: string, depth = 2): unknown[] {
  if (isObject(body) && depth > 0)
    return Object.values(body).flatMap((one) => listedIds(one, parameter, depth - 1));
  if (!Array.isArray(body)) return [];
  const wanted = normalizedName(parameter);
  return body.flatMap((item: unknown) => {
    if (!isObject(item)) return isId(item) ? [item] : [];
    const keys = Object.keys(item).filter((key) => isId(item[key]));
    const key =
      keys.find((one) => normalizedName(one) === wanted) ??
      keys.find((one) => wanted.endsWith(normalizedName(one))) ??
      keys.find((one) => normalizedName(one) === 'id');
    return key === undefined ? [] : [item[key]];
  });
}

/** The operations whose answers link to one. A DELETE follows only a link from something that creates. */
export function linkSourcesOf(testRun: RunContext, target: Operation): Operation[] {
  let sources = linkSources.get(testRun);
  if (!sources) {
    linkSources.set(testRun, (sources = new Map()));
    for (const source of testRun.operations) {
      const links = responsesOf(testRun.document, source).flatMap((one) => linksOf(testRun.document, one));
      for (const to of new Set(links.map((link) => testRun.own(link.target))))
        sources.set(to, [...(sources.get(to) ?? []), source]);
    }
  }
  const creates = ({ method, object }: Operation): boolean =>
    method === 'POST' && '201' in (object.responses ?? {});
  return (sources.get(target) ?? []).filter(
    (source) =>
      source !== target && (creates(source) || (isSafe(source.method) && target.method !== 'DELETE')),
  );
}

/** A path as far as one of its parameters. */
export function before(path: string, name: string): string {
  return path.slice(0, path.indexOf(`{${name}}`));
}
