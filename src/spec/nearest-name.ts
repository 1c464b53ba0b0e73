/** "Did you mean …? ", if one of the names is a slip of the keyboard away. */
export function didYouMean(written: string, names: Iterable<string>): string {
  const best = nearestName(written, names);
  return best === undefined ? '' : `Did you mean "${best}"? `;
}

/** The name that is a slip of the keyboard away, if one is. */
export function nearestName(written: string, names: Iterable<string>): string | undefined {
  const lower = written.toLowerCase();
  let best: string | undefined;
  let least = written.length < 4 ? 1 : written.length < 8 ? 2 : 3;
  for (const name of names) {
    if (Math.abs(name.length - written.length) >= least) continue;
    const distance = roughDistance(lower, name.toLowerCase());
    if (distance < least) [best, least] = [name, distance];
  }
  return best;
}

/** The length of what differs between a common start and a common end. Two swapped letters count as one. */
function roughDistance(a: string, b: string): number {
  const shorter = Math.min(a.length, b.length);
  let start = 0;
  while (start < shorter && a[start] === b[start]) start++;
  let end = 0;
  while (start + end < shorter && a.at(-1 - end) === b.at(-1 - end)) end++;
  const length = Math.max(a.length, b.length) - start - end;
  return length === 2 && a[start] === b[start + 1] && a[start + 1] === b[start] ? 1 : length;
}
