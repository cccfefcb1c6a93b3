// Tables for papers and notes. Numbers in a column have the same decimals, so that they line up.
import { shownCells } from 'sluice-pm/experimental';
import { formatValue, type Table } from 'sluice-pm/sdk';
import { escapeLatex } from './latex.js';

interface TextTable {
  readonly head: readonly string[];
  readonly rows: readonly (readonly string[])[];
  readonly isNumeric: readonly boolean[];
}

function textsOf(table: Table<object>, digits: number): TextTable {
  const values = table.rows.map((row) => shownCells(table, row));
  const numbers = table.columns.map((_, column) => values.map((row) => row[column]).filter(Number.isFinite));
  const isFractional = table.columns.map(
    ({ format = 'number', independent }, column) =>
      format === 'number' && !independent && !numbers[column].every(Number.isInteger),
  );
  const textOf = (value: unknown, column: number): string =>
    isFractional[column] && Number.isFinite(value)
      ? (value as number).toFixed(digits)
      : formatValue(value, table.columns[column].format);
  return {
    head: table.columns.map(({ key, label }) => label ?? key),
    rows: values.map((row) => row.map(textOf)),
    isNumeric: numbers.map(({ length }) => length > 0),
  };
}

export function latexTable(table: Table<object>, digits: number, booktabs: boolean): string {
  const { head, rows, isNumeric } = textsOf(table, digits);
  const [top, middle, bottom] = ['top', 'mid', 'bottom'].map((place) => (booktabs ? `\\${place}rule` : '\\hline'));
  const line = (cells: readonly string[]): string => `${cells.map(escapeLatex).join(' & ')} \\\\`;
  const columns = isNumeric.map((right) => (right ? 'r' : 'l')).join('') || 'l';
  return [`\\begin{tabular}{${columns}}`, top, line(head), middle, ...rows.map(line), bottom, '\\end{tabular}\n'].join(
    '\n',
  );
}

export function markdownTable(table: Table<object>, digits: number): string {
  const { head, rows, isNumeric } = textsOf(table, digits);
  const escaped = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ').replace(/[\\`*_[\]<>|&~$]/g, '\\$&');
  const line = (cells: readonly string[]): string => `| ${cells.map(escaped).join(' | ')} |\n`;
  return [head, isNumeric.map((right) => (right ? '--:' : '---')), ...rows].map(line).join('');
}
