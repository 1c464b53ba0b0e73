import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { loosenedChecks, neighbourhoods, type LoosenedCheck } from '../../diff/index.js';
import type { KnownMiddleware, Protections, RouteProtections } from '../../runtime/index.js';
import { readIfPresent } from '../project-path.js';
import { changedRoutes } from '../sync/changed-routes.js';
import { guardComparison, inWords } from './changed-guards.js';

const RECORD = 'node_modules/.cache/openapi-scaffold/last-build-2.json';

/** How a build differs from the last. */
interface Comparison {
  /** What lets in more. */
  loosened: LoosenedCheck[];
  /** The guards that are not the same, and may let in more or less. */
  changed: LoosenedCheck[];
}

const SAME: Comparison = { loosened: [], changed: [] };

/** Records the protections of a build's APIs, and compares them with those of the last build. */
export function compareWithLastBuild(root: string, apis: Protections[]): Comparison {
  const path = join(root, RECORD);
  const text = JSON.stringify(apis);
  try {
    const last = readIfPresent(path)?.toString();
    if (last === text) return SAME;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.${process.pid}`, text);
    renameSync(`${path}.${process.pid}`, path);
    return last ? compared(JSON.parse(last) as Protections[], apis) : SAME;
  } catch (error) {
    if (!(error instanceof SyntaxError) && !('syscall' in Object(error))) throw error;
    console.error(`note: This build was not compared with the last, since ${RECORD} cannot be used.`);
    return SAME;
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

function compared(olds: Protections[], nows: Protections[]): Comparison {
  const parts = nows.map((now) => {
    const shared = (old: Protections): number =>
      Object.keys(now.routes).filter((one) => one in old.routes).length;
    // APIs have no names, so each is set against the one that has the most of its routes, and its place.
    const [old] = [...olds.slice(nows.indexOf(now)), ...olds].sort((a, b) => shared(b) - shared(a));
    return old ? comparedApis(old, now) : SAME;
  });
  return {
    loosened: parts.flatMap(({ loosened }) => loosened),
    changed: parts.flatMap(({ changed }) => changed),
  };
}

function comparedApis(old: Protections, now: Protections): Comparison {
  const gone = Object.entries(old.routes).filter(([route, { handler }]) => handler && !(route in now.routes));
  const moved = new Map(gone.map(([, one]) => [one.handler, one]));
  const pathOf = (route: string): string => route.slice(route.indexOf(' ') + 1);
  const neighboursOf = neighbourhoods(
    Object.entries(old.routes).map(([route, own]) => ({ ...own, path: pathOf(route) })),
  );
  const changedGuards = guardComparison(old, now);
  const ofRoutes = (
    messagesOf: (own: RouteProtections, last: RouteProtections | undefined, route: string) => string[],
  ): LoosenedCheck[] =>
    Object.entries(now.routes).flatMap(([operation, own]) =>
      messagesOf(own, old.routes[operation] ?? moved.get(own.handler), operation).map((message) => ({
        operation,
        message,
      })),
    );
  return {
    loosened: [
      ...ofRoutes((own, last, route) =>
        last ? losses(own, last) : [...gaps(own, neighboursOf(pathOf(route))), ...uncheckedBody(own, old)],
      ),
      ...Object.entries(now.settings).flatMap(([operation, own]) =>
        losses(own, old.settings[operation]).map((message) => ({ operation, message })),
      ),
      ...loosenedChecks(old.document, now.document, changedRoutes(old.document, now.document)),
    ],
    changed: ofRoutes((own, last) => changedGuards(last?.middleware ?? [], own.middleware ?? [])),
  };
}

function losses(own: RouteProtections, last: RouteProtections | undefined): string[] {
  const words = lacking(own, last);
  const raised = Object.entries(last?.bounds ?? {}).flatMap(([name, was]) => {
    const is = own.bounds?.[name] ?? was;
    return is > was ? `${name} was ${was} and is now ${is}` : [];
  });
  return [...(words ? [`has lost ${words}`] : []), ...raised];
}

/** The guards that all the neighbours of a new route have, and that it lacks. */
function gaps(own: RouteProtections, neighbours: readonly RouteProtections[]): string[] {
  const guardsOf = ({ middleware = [], inFront = [] }: RouteProtections): string[] => [
    ...inFront,
    ...middleware.filter(({ digest }) => digest).map(inWords),
  ];
  const [first = [], ...others] = neighbours.map(guardsOf);
  const lacked = first.filter(
    (one) => !guardsOf(own).includes(one) && others.every((list) => list.includes(one)),
  );
  return lacked.length > 0 ? [`is new, and lacks ${lacked.join(', ')}, which the routes beside it have`] : [];
}

function uncheckedBody(own: RouteProtections, { routes }: Protections): string[] {
  const isChecked = ({ checks }: RouteProtections): boolean => checks.includes('validate.custom');
  const [twin] =
    Object.entries(routes).find(([, one]) => own.body && one.body === own.body && isChecked(one)) ?? [];
  return twin && !isChecked(own) ? [`is new, and takes the body of ${twin} without its validate.custom`] : [];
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
  const unnamed = lost((one) => (one.name ? [] : inWords(one)));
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
