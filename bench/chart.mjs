import { median } from './report.mjs';

const [LABELS, BARS, ROW, PANEL] = [200, 170, 20, 230];
const PANELS = { get: 'GET', post: 'POST', list: 'List of 100' };

/** Requests a second as an SVG bar chart, with a panel for each workload. */
export function chartOf(subjects) {
  const top = (row) => 56 + row * ROW;
  const panels = Object.entries(PANELS).flatMap(([work, title], panel) => {
    const x = LABELS + panel * PANEL;
    const rates = subjects.map(({ samples }) => median(samples[`${work} 32`]));
    const bars = rates.map((rate, row) => {
      const width = Math.max(1, Math.round((rate / Math.max(...rates)) * BARS));
      const fill = subjects[row].target ? '#1f5fbf' : '#8b93a1';
      return `<rect x="${x}" y="${top(row)}" width="${width}" height="14" fill="${fill}"/><text x="${x + width + 5}" y="${top(row) + 11}" font-size="11">${Math.round(rate).toLocaleString('en')}</text>`;
    });
    return [`<text x="${x}" y="46" font-weight="bold">${title}</text>`, ...bars];
  });
  const labels = subjects.map(
    ({ name, validates }, row) =>
      `<text x="${LABELS - 8}" y="${top(row) + 12}" text-anchor="end">${name}${validates ? '' : ', no checks'}</text>`,
  );
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${LABELS + 3 * PANEL}" height="${top(subjects.length) + 10}" font-family="sans-serif" font-size="13" fill="#111827">
<rect width="100%" height="100%" fill="#fff"/>
<text x="12" y="22">Requests a second on 32 connections. More is better.</text>
${[...labels, ...panels].join('\n')}
</svg>
`;
}
