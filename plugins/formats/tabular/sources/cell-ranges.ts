import { MAX_COLUMNS } from './sheet.js';

/** The column of a reference such as B7, from 0. */
export function columnIndex(reference: string): number {
  const letters = /^[A-Z]*/.exec(reference.toUpperCase())?.[0] ?? '';
  return Math.max(0, [...letters].reduce((index, letter) => index * 26 + letter.charCodeAt(0) - 64, 0) - 1);
}

/** Cells that are merged downwards. Only the top one holds the value, which counts for each of their rows. */
export class MergedCells {
  private readonly byFirstRow = new Map<number, Map<number, number>>();
  private readonly open = new Map<number, { text: string; lastRow: number }>();

  get any(): boolean {
    return this.byFirstRow.size > 0;
  }

  add(range: string): void {
    const [, first, last] = (/^[A-Z]+(\d+):[A-Z]+(\d+)$/i.exec(range) ?? []).map(Number);
    if (!(last > first) || columnIndex(range) >= MAX_COLUMNS) return;
    this.byFirstRow.set(first, (this.byFirstRow.get(first) ?? new Map()).set(columnIndex(range), last));
  }

  fill(cells: string[], row: number): void {
    for (const [column, { text, lastRow }] of cells.some(Boolean) ? this.open : []) {
      if (row > lastRow) this.open.delete(column);
      else {
        while (cells.length < column) cells.push('');
        cells[column] ||= text;
      }
    }
    for (const [column, lastRow] of this.byFirstRow.get(row) ?? [])
      if (cells[column]) this.open.set(column, { text: cells[column], lastRow });
  }
}
