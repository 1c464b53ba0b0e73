import type { Edit, Place } from './places.js';

const START = /(?:^| )(?:starts?|begins?|from|since|check in|departure|not before)(?: |$)/;
const END =
  /(?:^| )(?:ends?|until|till|to|expires?|expiry|expiration|due|deadline|check out|return|not after)(?: |$)/;
const DAY = 86_400_000;

/** Puts the end of each period after its start. A period that lies `ahead` starts in two days. */
export function periodEdits(places: Place[], ahead: boolean): Edit[] {
  const dates = places.filter(
    ({ value }) => typeof value === 'string' && /^\d{4}-\d\d-\d\d(?:T|$)/.test(value),
  );
  const named = (pattern: RegExp): Place[] =>
    dates.filter(({ names }) =>
      pattern.test((names.at(-1) ?? '').replace(/(?<=[a-z])(?=[A-Z])|[-_]/g, ' ').toLowerCase()),
    );
  const at = ({ keys, value }: Place, time: number): Edit => [
    keys,
    new Date(time).toISOString().slice(0, 10) + String(value).slice(10),
  ];
  const soon = Date.now() + 2 * DAY;
  return named(END).flatMap((end): Edit[] => {
    const start = named(START).find(
      ({ keys }) => keys !== end.keys && String(keys.slice(0, -1)) === String(end.keys.slice(0, -1)),
    );
    if (ahead) return [...(start ? [at(start, soon)] : []), at(end, soon + DAY)];
    const from = Date.parse(String(start?.value).slice(0, 10));
    return start && from && String(end.value) <= String(start.value) ? [at(end, from + DAY)] : [];
  });
}
