import { isDeepStrictEqual } from 'node:util';
import {
  operationsOf,
  refKeys,
  routeOf,
  valueAt,
  type OpenApiDocument,
  type Operation,
} from '../../spec/index.js';

/** The routes whose operation differs between two documents, in itself or in anything that it refers to. */
export function changedRoutes(before: OpenApiDocument, after: OpenApiDocument): Set<string> {
  const changed = new Set<string>();
  const referrers = new Map<string, string[]>();
  const compare = (key: string, old: unknown, now: unknown): void => {
    const text = JSON.stringify(now) ?? '';
    if (text !== JSON.stringify(old) && !isDeepStrictEqual(old, now)) changed.add(key);
    for (const [, quoted] of text.matchAll(/[:]("#\/(?:[^"\\]|\\.)*")[,}]/g)) {
      const ref = JSON.parse(quoted as string) as string;
      if (!referrers.has(ref)) referrers.set(ref, []);
      referrers.get(ref)?.push(key);
    }
  };
  const contract = ({ object, pathItem, security }: Operation): unknown => [
    object,
    pathItem.parameters,
    security,
  ];

  const old = new Map(operationsOf(before).map((operation) => [routeOf(operation), contract(operation)]));
  for (const operation of operationsOf(after)) {
    compare(routeOf(operation), old.get(routeOf(operation)), contract(operation));
  }
  // Both loops also visit what they add.
  for (const ref of referrers.keys())
    compare(ref, valueAt(before, refKeys(ref)), valueAt(after, refKeys(ref)));
  for (const key of changed) referrers.get(key)?.forEach((referrer) => changed.add(referrer));
  return new Set([...changed].filter((key) => !key.startsWith('#')));
}
