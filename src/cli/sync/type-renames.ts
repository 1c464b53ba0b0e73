import { basename } from 'node:path';
import { pathFrom } from '../project-path.js';
import type { ProjectSources } from './controllers/project-sources.js';
import type { SyncContext } from './sync-context.js';

/** What became of the name of a generated type. */
export interface TypeRename {
  name: string;
  /** The name that its type has now, if that can be told. */
  now: string | undefined;
  /** Whether another type has taken the name. */
  taken: boolean;
}

interface Declared {
  /** The route of an operation's type. */
  about: string | undefined;
  body: string;
}

const DECLARATION =
  /^(\/\*\*(?:(?!\*\/)[^])*\*\/\n)?export (?:interface|type) (\S+) ([^]*?)\n(?=\n[/e]|$(?![^]))/gm;
const ABOUT = /^(?:\/\*\*)?\s*\*? ?((?:A request to|What|The answers of) `[A-Z]+ .*`)/m;

/** The names that have gone from `types.ts`, or that now stand for something else. */
export function typeRenames(before: string, after: string): TypeRename[] {
  const [old, now] = [declaredIn(before), declaredIn(after)];
  const identity = ({ about, body }: Declared, name: string): string => about ?? body.replaceAll(name, '');
  const fresh = new Map<string, string[]>();
  for (const [name, one] of now) {
    if (old.has(name) && old.get(name)?.about === one.about) continue;
    fresh.set(identity(one, name), [...(fresh.get(identity(one, name)) ?? []), name]);
  }
  return [...old].flatMap(([name, one]) => {
    const same = now.get(name);
    const [next, ...others] = fresh.get(identity(one, name)) ?? [];
    if (same && (same.about === one.about || (next === undefined && same.about && one.about))) return [];
    return { name, now: others.length === 0 ? next : undefined, taken: same !== undefined };
  });
}

/** A note for each of those that a file of the user's imports. */
export function notesOnTypes(
  { config, cwd }: SyncContext,
  sources: ProjectSources,
  renames: TypeRename[],
): string[] {
  const importing = new Set(renames.length === 0 ? [] : sources.mentioning([basename(config.output)]));
  return renames.flatMap(({ name, now, taken }) => {
    const files = sources.mentioning([name], importing).map((path) => pathFrom(cwd, path));
    if (files.length === 0) return [];
    const fate = [
      now === undefined ? 'is gone' : `is now ${now}`,
      ...(taken ? ['another type has its name'] : []),
    ];
    const more = files.length > 3 ? ` and ${files.length - 3} more` : '';
    return `The type ${name} ${fate.join(', and ')}. It is used in ${files.slice(0, 3).join(', ')}${more}.`;
  });
}

function declaredIn(text: string): Map<string, Declared> {
  return new Map(
    Array.from(
      text.replaceAll('\r\n', '\n').matchAll(DECLARATION),
      ([, comment = '', name = '', body = '']) => [name, { about: ABOUT.exec(comment)?.[1], body }],
    ),
  );
}
