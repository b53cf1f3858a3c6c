import type { Race, Ratio } from './harness.js';

/** One line of a table. A case's process prints these, and the main process lays them out. */
export interface Row {
  readonly table: string;
  readonly name: string;
  readonly cells: Record<string, Ratio | string>;
}

/** A suite is a set of cases, each of which runs in a process of its own. */
export type Suite = Record<string, () => Promise<Row[]>>;

export function formatTime(nanoseconds: number): string {
  const [unit, size] = nanoseconds >= 1e6 ? ['ms', 1e6] : nanoseconds >= 1e3 ? ['µs', 1e3] : ['ns', 1];
  return `${Number((nanoseconds / size).toPrecision(3))} ${unit}`;
}

export function raceRow(table: string, name: string, { nanoseconds, ratios }: Race): Row {
  const [baseline] = Object.keys(ratios);
  return { table, name, cells: { ...ratios, [baseline]: formatTime(nanoseconds) } };
}

function formatCell(cell: Ratio | string | undefined): string {
  if (typeof cell !== 'object') return cell ?? '';
  return `${cell.median.toFixed(cell.median < 10 ? 2 : 1)}× ±${Math.round(cell.spread * 100)}%`;
}

export function formatTables(rows: readonly Row[]): string {
  const tables = [...new Set(rows.map((row: Row): string => row.table))].map((table: string): string => {
    const own = rows.filter((row: Row): boolean => row.table === table);
    const columns = [...new Set(own.flatMap((row: Row): string[] => Object.keys(row.cells)))];
    const lines = [
      [table, ...columns],
      ['---', ...columns.map((): string => '---')],
      ...own.map((row: Row): string[] => [
        row.name,
        ...columns.map((key: string): string => formatCell(row.cells[key])),
      ]),
    ];
    const width = (index: number): number => Math.max(...lines.map((line: string[]): number => line[index].length));
    const pad = (cell: string, index: number): string => cell.padEnd(width(index));
    return lines.map((line: string[]): string => `| ${line.map(pad).join(' | ')} |`).join('\n');
  });
  return tables.join('\n\n');
}
