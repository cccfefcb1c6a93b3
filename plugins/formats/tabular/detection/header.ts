import type { Row } from '../sources/sheet.js';
import { readDate } from './dates/read-date.js';
import { ROLES, rankOf } from './role-names.js';

const MOST_TITLE_ROWS = 50;

/** How many of case, activity, time and so on a row names. */
export function namedRoles(cells: readonly string[]): number {
  return ROLES.filter((role) => cells.some((cell) => cell.length < 60 && rankOf(role, cell) !== undefined)).length;
}

/** Where the table starts among a file's first rows, below any title, and whether that row names the columns. */
export function findHeader(rows: readonly Row[]): { first: number; named: boolean } {
  const filled = rows.map(({ cells }) => cells.filter(Boolean).length);
  // Notes under a short table would outvote its rows.
  const table = filled.slice(0, filled.findLastIndex((count) => count > 1) + 1 || filled.length);
  const usual = table.sort((a, b) => a - b)[table.length >> 1];
  const isWide = (index: number): boolean => filled[index] >= Math.min(usual, Math.max(2, usual * 0.7));
  const top = rows.slice(0, MOST_TITLE_ROWS);
  const scores = top.map(({ cells }, index) => (isWide(index) && !cells.some(isDate) ? namedRoles(cells) : 0));
  const best = Math.max(...scores);
  if (best >= 2) return { first: scores.indexOf(best), named: true };
  const wide = top.flatMap((_, index) => (isWide(index) ? [index] : []));
  // A row such as "Exported on, 2024-03-01" can be wide too, but it is narrower than the header under it.
  const first = wide.find((index) => filled[index] >= usual) ?? wide[0] ?? 0;
  const named = isHeader(rows[first], rows.slice(first + 1));
  return { first: named ? first : (wide[0] ?? 0), named };
}

function isHeader({ cells }: Row, below: readonly Row[]): boolean {
  if (cells.some(isDate)) return false;
  return !cells.some((cell, index) => cell !== '' && below.some((row) => row.cells[index] === cell));
}

function isDate(cell: string): boolean {
  return readDate(cell) !== undefined;
}
