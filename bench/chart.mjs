import { medianOf } from './serve-report.mjs';

const [LABELS, BARS, ROW, PANEL] = [210, 260, 30, 330];

/** Requests a second as an SVG bar chart: a panel for each size, and for each server a GET bar above a POST bar. */
export function chartOf(kinds) {
  const shown = kinds.filter(({ name, size }) => !name.includes(',') && size <= 1000);
  const names = [...new Set(shown.map(({ name }) => name))];
  const sizes = [...new Set(shown.map(({ size }) => size))];
  const most = Math.max(...shown.flatMap((kind) => [medianOf(kind, 'get'), medianOf(kind, 'post')]));
  const top = (name) => 56 + names.indexOf(name) * ROW;
  const bars = shown.flatMap((kind) =>
    ['get', 'post'].map((work, index) => {
      const rate = medianOf(kind, work);
      const [x, y, width] = [
        LABELS + sizes.indexOf(kind.size) * PANEL,
        top(kind.name) + index * 12,
        Math.round((rate / most) * BARS),
      ];
      const fill = kind.name.startsWith('ours')
        ? ['#1f5fbf', '#74a3e8'][index]
        : ['#6b7280', '#b6bcc6'][index];
      return `<rect x="${x}" y="${y}" width="${Math.max(width, 1)}" height="11" fill="${fill}"/><text x="${x + width + 5}" y="${y + 9}" font-size="10">${Math.round(rate).toLocaleString('en')}</text>`;
    }),
  );
  const labels = names.map((name) => {
    const note = shown.find((kind) => kind.name === name).validates ? '' : ', no checks';
    return `<text x="${LABELS - 8}" y="${top(name) + 16}" text-anchor="end">${name}${note}</text>`;
  });
  const titles = sizes.map(
    (size, index) =>
      `<text x="${LABELS + index * PANEL}" y="46" font-weight="bold">${size.toLocaleString('en')} operations</text>`,
  );
  const [width, height] = [LABELS + sizes.length * PANEL, 66 + names.length * ROW];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="13" fill="#111827">
<rect width="100%" height="100%" fill="#fff"/>
<text x="12" y="22">Requests a second: GET above, POST below. More is better.</text>
${[...titles, ...labels, ...bars].join('\n')}
</svg>
`;
}
