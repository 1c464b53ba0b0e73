/** Whether a pattern seems to describe a whole text, and does not say so. `\\S` and `^https://` are meant to match a part. */
export function lacksAnAnchor(pattern: string): boolean {
  // With escapes, classes and groups cut down to one sign each, a bar that is left divides the whole pattern.
  let outline = pattern.replace(/\\[dwp](?:\{[A-Za-z_=]+\})?|\[(?:\\.|[^\]\\])*\]|(\\.)/g, (_, escape) =>
    escape ? 'e' : '#',
  );
  for (let before = ''; before !== outline;)
    [before, outline] = [
      outline,
      outline.replace(/\((\?<?[=!])?[^()]*\)/, (group, looks) =>
        looks ? '' : /^\((?:\?:)?\^.*\$\)$/.test(group) ? '^$' : '%',
      ),
    ];
  const branches = outline.split('|');
  if (branches.length > 1)
    return (
      branches.some((one) => !one.includes('^') || !one.includes('$')) &&
      !branches.every((one) => /^\^[^$]*$/.test(one))
    );
  const [isOpenAtStart, isOpenAtEnd] = [!/^\^|^\.[*+]/.test(outline), !/\$$|\.[*+]$/.test(outline)];
  return (
    (isOpenAtStart && /^(?:#[{+*]|%)/.test(outline)) ||
    (isOpenAtEnd && /[#%](?:[+*]|\{[\d,]+\})$/.test(outline))
  );
}
