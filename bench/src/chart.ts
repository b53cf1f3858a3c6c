// Draws the main comparison as an SVG: writing beside reading, with a group of bars for each workload.
import type { Ratio } from './harness.js';
import type { Row } from './report.js';

const COLOURS: Record<string, string> = {
  classwire: '#0969da',
  'class-transformer': '#cf222e',
  'fast-json-stringify': '#bf8700',
  'json-type': '#1a7f37',
  typia: '#8250df',
  zod: '#6e7781',
};
const WORKLOADS = [
  '100 users',
  '100 users, no dates',
  'generated catalog',
  '100 posts',
  'generated borders',
  'one user',
];
const [LABELS, PANEL, BAR, GROUP, TOP] = [140, 360, 11, 68, 84];

function label(x: number, y: number, text: string, attributes: string = ''): string {
  return `<text x="${x.toFixed(1)}" y="${y}" ${attributes}>${text}</text>`;
}

function panel(rows: readonly Row[], table: string, left: number): string[] {
  const groups = WORKLOADS.map((name: string): [string, Ratio][] => {
    const cells = rows.find((row: Row): boolean => row.table === table && row.name === name)?.cells ?? {};
    return Object.entries(cells).filter((cell: [string, unknown]): cell is [string, Ratio] => cell[0] in COLOURS);
  });
  const scale = (PANEL - 60) / Math.max(...groups.flat().map(([, { median }]: [string, Ratio]): number => median));
  const bars = groups.flatMap((group: [string, Ratio][], index: number): string[] =>
    group.flatMap(([peer, { median }]: [string, Ratio], place: number): string[] => {
      const y = TOP + index * GROUP + place * BAR;
      const bar = `<rect x="${left}" y="${y}" width="${(median * scale).toFixed(1)}" height="${BAR - 2}" fill="${COLOURS[peer]}"/>`;
      return [bar, label(left + median * scale + 4, y + 8, `${median.toFixed(1)}×`, 'font-size="10"')];
    }),
  );
  const x = (left + scale).toFixed(1);
  const native = `<path d="M${x} ${TOP - 4}v${WORKLOADS.length * GROUP - 4}" stroke="#afb8c1" stroke-dasharray="3"/>`;
  return [label(left, TOP - 12, table, 'font-weight="bold"'), native, ...bars];
}

export function fillsChart(rows: readonly Row[]): boolean {
  return WORKLOADS.every((name: string): boolean =>
    rows.some((row: Row): boolean => row.table === 'Reading' && row.name === name),
  );
}

export function drawChart(rows: readonly Row[], version: string): string {
  const [width, height] = [LABELS + 2 * PANEL, TOP + WORKLOADS.length * GROUP];
  const legend = Object.entries(COLOURS).map(([peer, colour]: [string, string], place: number): string =>
    label(12 + place * 140, 44, `■ ${peer}`, `fill="${colour}"`),
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="12" fill="#1f2328">`,
    '<title>Speed as a multiple of native JSON</title>',
    '<rect width="100%" height="100%" fill="#fff"/>',
    label(
      12,
      22,
      `Speed as a multiple of native JSON (the dashed line), on Node ${version}`,
      'font-size="14" font-weight="bold"',
    ),
    ...legend,
    ...WORKLOADS.map((name: string, index: number): string => label(12, TOP + index * GROUP + 26, name)),
    ...panel(rows, 'Writing', LABELS),
    ...panel(rows, 'Reading', LABELS + PANEL),
    '</svg>\n',
  ].join('\n');
}
