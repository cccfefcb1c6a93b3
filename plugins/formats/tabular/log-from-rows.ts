import type { Context, EventLog } from 'sluice-pm/sdk';
import { sheetToLog, type TableOptions } from './building/sheet-log.js';
import { Sheet } from './sources/sheet.js';
import { plainText } from './sources/typed-cells.js';

/**
 * Makes a log of a table with a row for each event, as `read x.csv` does: it detects the columns that `options` leave
 * out, reads the dates, types the attributes and orders the events. Messages call the table `name`, and its first row line 1.
 */
export function logFromRows(
  table: { readonly name: string; readonly columns: readonly string[]; readonly rows: Iterable<readonly unknown[]> },
  options: TableOptions,
  context: Pick<Context, 'warn' | 'note' | 'checkpoint'>,
): EventLog {
  const sheet = new Sheet(table.name);
  sheet.declare(table.columns.map((name) => ({ name })));
  let line = 0;
  for (const row of table.rows) {
    context.checkpoint();
    sheet.add(
      row.map((cell) => (cell instanceof Date ? (cell.toJSON() ?? '') : plainText(cell ?? ''))),
      ++line,
    );
  }
  return sheetToLog(sheet, options, context);
}
