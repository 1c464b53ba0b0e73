import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { loosenedChecks, type LoosenedCheck } from '../../diff/index.js';
import type { Protections } from '../../runtime/index.js';
import { readIfPresent } from '../project-path.js';
import { changedRoutes } from '../sync/changed-routes.js';

const RECORD = 'node_modules/.cache/openapi-scaffold/last-build-1.json';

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
  return apis.flatMap((api, index) => {
    const others = apis.filter((_, at) => at !== index);
    return Object.entries(api.routes).flatMap(([operation, own]) =>
      [...new Set(others.flatMap(({ routes }) => without(routes[operation] ?? [], own)))].map((one) => ({
        operation,
        message: `lacks ${one} in API ${index + 1} of ${apis.length}`,
      })),
    );
  });
}

function lostBetween(olds: Protections[], nows: Protections[]): LoosenedCheck[] {
  const unchanged = (old: Protections, route: string): boolean =>
    nows.some(({ routes }) => String(routes[route]) === String(old.routes[route]));
  return nows.flatMap((now) => {
    // Routes may move between APIs, so each is set against the one that shares the most with it.
    const shared = (old: Protections): number =>
      Object.keys(now.routes).filter((one) => one in old.routes).length;
    const [old] = olds.toSorted((a, b) => shared(b) - shared(a));
    if (!old) return [];
    const ofTheCode = Object.entries(now.routes).flatMap(([operation, kept]) =>
      unchanged(old, operation)
        ? []
        : [...new Set(without(old.routes[operation] ?? [], kept))].map((one) => ({
            operation,
            message: `has lost ${one}`,
          })),
    );
    return [
      ...ofTheCode,
      ...loosenedChecks(old.document, now.document, changedRoutes(old.document, now.document)),
    ];
  });
}

/** A list, less one of its items for each of `taken`. */
function without(items: readonly string[], taken: readonly string[]): string[] {
  const left = [...items];
  for (const one of taken) if (left.includes(one)) left.splice(left.indexOf(one), 1);
  return left;
}
