// Reports end with totals, a date of export or a copyright line. Those rows are told from events, and taken off.
import { countFormat } from '../detection/dates/date-format.js';
import { readDate } from '../detection/dates/read-date.js';
import type { Roles } from '../detection/roles.js';
import { MAX_NOTES, type Row, type Sheet } from '../sources/sheet.js';
import type { TextColumn } from '../sources/text-column.js';
import { combined } from './join-columns.js';

/** How many of the last rows show what the cases and activities of events look like. */
const COMPARED_ROWS = 200;
const MAX_QUOTED = 3;
const LABEL = /^(grand |sub)?(total|totaal|totale|sum|summe|gesamt\p{L}*)\b|:$/iu;

/** Takes the notes off the end of a table, and gives the warning that names them, if it had any. */
export function dropFooter(sheet: Sheet, roles: Roles): string | undefined {
  const notes = findNotes(sheet, roles);
  if (notes.length === 0) return undefined;
  const { overlong } = sheet;
  const firstLine = notes[0].line;
  const overlongNotes = overlong.rows.filter(({ line }) => line >= firstLine).length;
  overlong.count -= overlongNotes;
  if (overlong.count === 0) overlong.first = undefined;
  sheet.shorten(sheet.length - (notes.length - overlongNotes));
  // A note's text would otherwise stay among the column's values, and keep it from being numbers or dates.
  sheet.columns = sheet.columns.map((column) =>
    column.codes.length > sheet.length ? combined(sheet, column.name, [column], ([cell]) => cell) : column,
  );
  const quoted = notes.slice(0, MAX_QUOTED).map(({ cells }) => JSON.stringify(cells.join(' ').trim().slice(0, 60)));
  const lines = notes.length === 1 ? `line ${firstLine} is` : `lines ${firstLine} to ${notes.at(-1)?.line} are`;
  return `${lines} left out as notes under the table: ${quoted.join(', ')}${notes.length > MAX_QUOTED ? ', …' : ''}.`;
}

function findNotes(sheet: Sheet, roles: Roles): Row[] {
  const { columns, overlong } = sheet;
  if (overlong.count > overlong.rows.length) return [];
  const rowsFrom = (first: number): Row[] => {
    const stored = Array.from({ length: sheet.length - first }, (_, at) => ({
      line: sheet.lines.get(first + at),
      cells: columns.map((column) => column.value(column.codes.get(first + at))),
    }));
    return [...stored, ...overlong.rows].sort((a, b) => a.line - b.line);
  };
  const cellOf = ({ cells }: Row, column?: TextColumn): string => (column && cells[columns.indexOf(column)]) ?? '';
  const hasTime = (row: Row) => [roles.time, roles.start].some((column) => isTime(cellOf(row, column)));
  const isFilled = (row: Row) => cellOf(row, roles.case) !== '' && cellOf(row, roles.activity) !== '';
  const last = sheet.length > 0 ? rowsFrom(sheet.length - 1).at(-1) : undefined;
  if (!last || (isFilled(last) && hasTime(last))) return [];

  const rows = rowsFrom(Math.max(0, sheet.length - COMPARED_ROWS));
  const isApart = (at: number) => rows[at].line > rows[at - 1].line + 1;
  const isLikeEvent = (row: Row, events: readonly Row[]): boolean => {
    const id = cellOf(row, roles.case);
    const isKnown = (event: Row) =>
      cellOf(event, roles.activity) === cellOf(row, roles.activity) ||
      shapeOf(cellOf(event, roles.case)) === shapeOf(id);
    return events.some(isKnown);
  };
  // The earliest start from which on all rows are notes.
  for (let start = Math.max(1, rows.length - MAX_NOTES); start < rows.length; start++) {
    const events = rows.slice(0, start).filter(isFilled);
    // Without times or numbered ids, nothing tells a new case from a note with a separator in it.
    const canTell = events.some((event) => hasTime(event) || /\d/.test(cellOf(event, roles.case)));
    const isNote = (row: Row, at: number): boolean => {
      const isBelowGap = rows.slice(start, start + at + 1).some((_, above) => isApart(start + above));
      const isSetOff = LABEL.test(cellOf(row, roles.case)) || (canTell && isBelowGap);
      // Right under the table, a lone activity is an event that lacks its case.
      const lacksEvent = cellOf(row, roles.activity) === '' || (!isFilled(row) && row.cells[0].includes(' '));
      const hasNoteForm = isSetOff ? !isFilled(row) || !hasTime(row) : lacksEvent && !hasTime(row);
      return hasNoteForm && !isLikeEvent(row, events);
    };
    if (events.length > 0 && rows.slice(start).every(isNote)) return rows.slice(start);
  }
  return [];
}

function isTime(text: string): boolean {
  return readDate(text) !== undefined || countFormat(text) !== undefined;
}

/** The ids A-17 and B-203 have one shape. A text without digits is only like itself. */
function shapeOf(id: string): string {
  return /\d/.test(id) ? id.replace(/[\p{L}\d]+/gu, 'x') : id;
}
