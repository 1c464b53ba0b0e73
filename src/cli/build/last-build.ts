import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { loosenedChecks, type LoosenedCheck } from '../../diff/index.js';
import type { KnownMiddleware, Protections, RouteProtections } from '../../runtime/index.js';
import { readIfPresent } from '../project-path.js';
import { changedRoutes } from '../sync/changed-routes.js';

const RECORD = 'node_modules/.cache/openapi-scaffold/last-build-2.json';

/** Records the protections of a build's APIs, and gives those that the last build had and this one lacks. */
export function compareWithLastBuild(root: string, apis: Protections[]): LoosenedCheck[] {
  const path = join(root, RECORD);
  const text = JSON.stringify(apis);
  try {
    const last = readIfPresent(path)?.toString();
    if (last === text) return [];
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.${process.pid}`, text);
    renameSync(`${path}.${process.pid}`, path);
    return last ? lostBetween(JSON.parse(last) as Protections[], apis) : [];
  } catch (error) {
    if (!(error instanceof SyntaxError) && !('syscall' in Object(error))) throw error;
    console.error(`note: This build was not compared with the last, since ${RECORD} cannot be used.`);
    return [];
  }
}

/** What each API lacks on the routes that it shares with another, as when a second `createApi` serves an old prefix. */
export function unevenApis(apis: Protections[]): LoosenedCheck[] {
  return apis.flatMap(({ routes }, index) =>
    Object.entries(routes).flatMap(([operation, own]) => {
      const words = apis.map((other) => lacking(own, other.routes[operation])).find(Boolean);
      const countsApart = apis
        .slice(0, index)
        .some((other) => other.routes[operation]?.counters?.some((one) => !own.counters?.includes(one)));
      const doubt = words ? `lacks ${words}` : countsApart && 'has a rate limit with a count of its own';
      return doubt ? { operation, message: `${doubt} in API ${index + 1} of ${apis.length}` } : [];
    }),
  );
}

/** The providers of which two APIs that share a route have an instance each. */
export function doubledSingletons(apis: Protections[]): string[] {
  const doubled = apis.flatMap(({ routes, singletons }, index) =>
    apis
      .slice(0, index)
      .filter((other) =>
        Object.entries(routes).some(([route, { isUtility }]) => !isUtility && route in other.routes),
      )
      .flatMap((other) => singletons.filter((name) => other.singletons.includes(name))),
  );
  return [...new Set(doubled)];
}

function lostBetween(olds: Protections[], nows: Protections[]): LoosenedCheck[] {
  return nows.flatMap((now) => {
    const shared = (old: Protections): number =>
      Object.keys(now.routes).filter((one) => one in old.routes).length;
    // APIs have no names, so each is set against the one that has the most of its routes, and its place.
    const [old] = [...olds.slice(nows.indexOf(now)), ...olds].sort((a, b) => shared(b) - shared(a));
    if (!old) return [];
    const gone = Object.entries(old.routes).filter(
      ([route, { handler }]) => handler && !(route in now.routes),
    );
    const moved = new Map(gone.map(([, one]) => [one.handler, one]));
    return [
      ...Object.entries(now.routes).flatMap(([operation, own]) => {
        const last = old.routes[operation] ?? moved.get(own.handler);
        const words = lacking(own, last);
        const raised = Object.entries(last?.bounds ?? {}).flatMap(([name, was]) => {
          const is = own.bounds?.[name] ?? was;
          return is > was ? `${name} was ${was} and is now ${is}` : [];
        });
        return [...(words ? [`has lost ${words}`] : []), ...raised].map((message) => ({
          operation,
          message,
        }));
      }),
      ...Object.entries(now.settings).flatMap(([operation, own]) => {
        const words = lacking(own, old.settings[operation]);
        return words ? { operation, message: `has lost ${words}` } : [];
      }),
      ...loosenedChecks(old.document, now.document, changedRoutes(old.document, now.document)),
    ];
  });
}

/** What the second has and the first lacks, in words. */
function lacking(own: RouteProtections, other: RouteProtections = { checks: [] }): string {
  const checks = without(
    [...(other.inFront ?? []), ...other.checks],
    [...(own.inFront ?? []), ...own.checks],
  );
  return [...new Set([...lostMiddleware(own.middleware, other.middleware), ...checks])].join(', ');
}

/** One with no name counts as lost only where there are fewer, since an edit to it changes all that it is known by. */
function lostMiddleware(own: KnownMiddleware[] = [], other: KnownMiddleware[] = []): string[] {
  const lost = (key: (one: KnownMiddleware) => string | string[]): string[] =>
    without(other.flatMap(key), own.flatMap(key));
  const named = lost(({ name }) => name ?? []);
  const unnamed = lost(({ name, excerpt }) => (name ? [] : `the middleware \`${excerpt}…\``));
  const all = [...named, ...unnamed.slice(0, Math.max(0, other.length - own.length - named.length))];
  return all.length > 0
    ? all
    : lost(({ hasCondition }) => (hasCondition ? [] : 'a middleware that runs for every request'));
}

/** The items of a list that are left when each of another has taken one away. */
function without(list: readonly string[], taken: readonly string[]): string[] {
  const rest = [...list];
  for (const one of taken) if (rest.includes(one)) rest.splice(rest.indexOf(one), 1);
  return rest;
}
