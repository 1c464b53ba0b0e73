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

function declaredIn(text: string): Map<string, Declared> {
  return new Map(
    Array.from(
      text.replaceAll('\r\n', '\n').matchAll(DECLARATION),
      ([, comment = '', name = '', body = '']) => [name, { about: ABOUT.exec(comment)?.[1], body }],
    ),
  );
}
