import { attributeText, type Monitor, type OutputFile, UsageError } from 'sluice-pm/sdk';
import { cellText, type Grid } from '../sources/grid.js';
import { guardFormula } from './formula.js';

const SEPARATOR_NAMES = new Map(
  Object.entries({ tab: '\t', '\\t': '\t', comma: ',', semicolon: ';', pipe: '|', space: ' ' }),
);

/** The character that `separator=` means. */
export function separatorOf(given: string): string {
  const separator = SEPARATOR_NAMES.get(given.toLowerCase()) ?? given;
  if (/^[^"\r\n]$/.test(separator)) return separator;
  throw new UsageError(`separator must be one character, or tab, comma, semicolon, pipe or space; not "${given}".`);
}

/** Writes RFC 4180 text in UTF-8. */
export function writeCsv({ length, columns }: Grid, file: OutputFile, separator: string, monitor: Monitor): void {
  // Every usual separator is quoted, because a spreadsheet splits by the one of its locale.
  const quote = (text: string): string =>
    /[",;\t\r\n]|^\s|\s$/.test(text) || text.includes(separator) ? `"${text.replaceAll('"', '""')}"` : text;
  const spell = (text: string): string => quote(guardFormula(text));
  file.write(`${columns.map(({ name }) => spell(name)).join(separator)}\n`);
  for (let row = 0; row < length; row++) {
    if (row % 1024 === 0) {
      monitor.checkpoint();
      monitor.progress(row, length);
    }
    const cells = columns.map((column) => {
      const cell = column.cell(row);
      if (!cell) return '';
      return cell.type === 'int' || cell.type === 'float'
        ? quote(attributeText(cell).replace('-INF', "'-INF"))
        : spell(cellText(cell));
    });
    file.write(`${cells.join(separator) || '""'}\n`);
  }
}
