// Columns that are made of others: a key in several parts, or a name with a stand-in where it is empty.
import { plainName } from '../detection/role-names.js';
import { columnNamed, type Roles } from '../detection/roles.js';
import type { Sheet } from '../sources/sheet.js';
import { TextColumn } from '../sources/text-column.js';

const JOINED_AT_ONCE = 1 << 17;

/** A new column whose cell in each row is made of that row's cells in `parts`. */
export function combined(
  sheet: Sheet,
  name: string,
  parts: readonly TextColumn[],
  combine: (cells: string[]) => string,
): TextColumn {
  const column = new TextColumn(name);
  for (let from = 0; from < sheet.length; from += JOINED_AT_ONCE) {
    const rows = new Int32Array(Math.min(JOINED_AT_ONCE, sheet.length - from)).map((_, at) => from + at);
    const values = parts.map((part) => part.values(part.codesAt(rows)));
    for (const [at, row] of rows.entries()) column.set(row, combine(values.map((cells) => cells[at])));
  }
  return column;
}

/** Adds the columns that the user names as in `case='Order + Item'`. Their parts stay, as attributes. */
export function joinNamedKeys(sheet: Sheet, asked: { case?: string; activity?: string; resource?: string }): void {
  for (const role of ['case', 'activity', 'resource'] as const) {
    const name = asked[role];
    if (
      !name?.includes('+') ||
      sheet.columns.some((column) => column.name.includes('+') && plainName(column.name) === plainName(name))
    )
      continue;
    const parts = name.split('+').flatMap((part) => columnNamed(sheet, role, part.trim()) ?? []);
    // Without the backslash, "a+b" with "c" would be the same case as "a" with "b+c".
    const spell = role === 'case' ? (cell: string) => cell.replace(/[\\+]/g, '\\$&') : String;
    sheet.columns.push(
      combined(sheet, name, parts, (cells) => (cells.some(Boolean) ? cells.map(spell).join('+') : '')),
    );
  }
}

/** A workflow engine leaves the name of a gateway or an event empty. Its id, in a column beside, then serves. */
export function fillUnnamedActivities(sheet: Sheet, roles: Roles): void {
  const names = roles.activity;
  const idName = plainName(names.name).replace(/name$/, 'id');
  const ids = sheet.columns.find((column) => column !== names && plainName(column.name) === idName);
  if (!ids || ids === roles.case || names.firstRowOf(0) >= sheet.length) return;
  roles.activity = combined(sheet, names.name, [names, ids], ([name, id]) => name || id);
  sheet.columns = sheet.columns.with(sheet.columns.indexOf(names), roles.activity);
  sheet.notes.push(
    `a row without that name goes by its ${JSON.stringify(ids.name)} (for ids throughout, give it as activity=)`,
  );
}
