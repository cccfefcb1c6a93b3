import { streamXml } from 'sluice-pm/plugins/xml';
import { didYouMean, InputError, type InputFile, type Monitor } from 'sluice-pm/sdk';
import { fromSerial } from '../detection/dates/date-format.js';
import { namedRoles } from '../detection/header.js';
import { columnIndex, MergedCells } from './cell-ranges.js';
import { MAX_COLUMNS, Sheet, tooWide } from './sheet.js';
import { cellString, type NumberStyle, openWorkbook, type Workbook } from './workbook.js';

export interface XlsxOptions {
  sheet?: string;
  header?: number;
}

/** Reads the worksheet asked for, or else the first whose header is that of a log, or else the longest. */
export async function readXlsx(
  file: InputFile,
  options: XlsxOptions,
  monitor: Pick<Monitor, 'checkpoint'>,
): Promise<Sheet> {
  const book = await openWorkbook(file, monitor);
  const names = book.sheets.map(({ name }) => name);
  const asked = options.sheet?.toLowerCase();
  const candidates = book.sheets.filter(({ name, hidden }) =>
    asked === undefined ? !hidden : name.toLowerCase() === asked,
  );
  if (options.sheet !== undefined && candidates.length === 0) {
    const problem = `it has no sheet "${options.sheet}".${didYouMean(options.sheet, names)}`;
    throw new InputError({ file: file.name }, problem, `Give sheet= one of: ${names.join(', ')}`);
  }
  let best: Sheet | undefined;
  const twins: string[] = [];
  for (const { name, part } of candidates) {
    const reading = readSheet(part, book, () => new Sheet(file.name, options.header));
    // A fault in a sheet that is not wanted concerns nobody.
    const sheet = await (best && isLog(best) ? reading.catch(() => undefined) : reading);
    if (!sheet) continue;
    if (names.length > 1) sheet.notes.unshift(`sheet=${JSON.stringify(name)} of ${names.length}`);
    if (best && isLog(best)) {
      if (sheet.length > 0 && String(headerOf(sheet)) === String(headerOf(best))) twins.push(JSON.stringify(name));
    } else if (!best || isLog(sheet) || sheet.length > best.length) best = sheet;
  }
  if (twins.length > 0)
    best?.warnings.push(
      `only one sheet is read, but ${twins.join(', ')} has the same columns. Read each with sheet=, then merge-logs join=true.`,
    );
  if (best) return best;
  throw new InputError({ file: file.name }, 'the workbook has no rows.', 'Export it again.');
}

const headerOf = ({ columns }: Sheet): string[] => columns.map(({ name }) => name);
const isLog = (sheet: Sheet): boolean => sheet.length > 0 && namedRoles(headerOf(sheet)) > 1;

/** Merged cells are listed after the rows, so a worksheet that has any is read twice. */
async function readSheet(part: InputFile, book: Workbook, newSheet: () => Sheet): Promise<Sheet | undefined> {
  const merged = new MergedCells();
  let sheet = newSheet();
  if (!(await readRows(part, book, sheet, merged))) return undefined;
  if (merged.any) {
    sheet = newSheet();
    await readRows(part, book, sheet, merged);
  }
  sheet.end();
  return sheet;
}

/** Says whether the worksheet holds anything. */
async function readRows(part: InputFile, book: Workbook, sheet: Sheet, merged: MergedCells): Promise<boolean> {
  let cells: string[] = [];
  let cell: Readonly<Record<string, string | undefined>> = {};
  let [line, text, inValue, inReading, found] = [0, '', false, false, false];
  let isFormula = false;
  const uncomputed = { count: 0, line: 0 };
  sheet.dayShift = book.dayShift;
  await streamXml(part, {
    open(name, attributes) {
      if (name === 'row') [cells, line] = [[], Number(attributes.r) || line + 1];
      if (name === 'c') [cell, text, isFormula] = [attributes, '', false];
      if (name === 'f') isFormula = true;
      // A formula that gives empty text has been computed.
      if (name === 'v' && cell.t === 'str') isFormula = false;
      if (name === 'mergeCell') merged.add(attributes.ref ?? '');
      inReading ||= name === 'rPh';
      inValue = (name === 'v' || name === 't') && !inReading;
    },
    text(piece) {
      if (inValue) text += piece;
    },
    close(name) {
      inValue = false;
      if (name === 'rPh') inReading = false;
      if (name === 'row') {
        merged.fill(cells, line);
        sheet.add(cells, line);
      }
      if (name !== 'c') return;
      const index = cell.r ? columnIndex(cell.r) : cells.length;
      if (index >= MAX_COLUMNS) throw tooWide({ file: sheet.file, line });
      while (cells.length < index) cells.push('');
      cells[index] = text === '' ? '' : cellText(text, cell.t, book.styles[Number(cell.s ?? 0)] ?? 0, book);
      found ||= cells[index] !== '';
      if (isFormula && text === '' && uncomputed.count++ === 0) uncomputed.line = line;
    },
  });
  if (uncomputed.count > 0)
    sheet.warnings.push(
      `formulas without a stored value are read as empty cells: ${uncomputed.count}, from line ${uncomputed.line}. Open the workbook in a spreadsheet and save it, which computes them.`,
    );
  return found;
}

function cellText(text: string, type: string | undefined, style: NumberStyle, book: Workbook): string {
  if (type === 's') return book.strings[Number(text)] ?? '';
  if (type === 'b') return String(/^\s*(1|true)\s*$/i.test(text));
  const value = Number(text);
  if ((type !== undefined && type !== 'n') || !Number.isFinite(value)) return cellString(text);
  if (typeof style === 'string' && value >= 0 && value < 2_958_466) {
    const moment = new Date(fromSerial(value + book.dayShift)).toISOString();
    return moment.slice(value < 1 ? 11 : 0, -1);
  }
  if (/^\d+$/.test(text)) return text.padStart(Number(style) || 0, '0');
  if (Math.abs(value) >= 1e15) return wholeDigits(text) ?? String(value);
  // Excel keeps 15 digits. A fourth decimal shows that the point of 1.234 groups no thousands.
  return String(Number(value.toPrecision(15))).replace(/\.\d{3}$/, '$&0');
}

/** The digits of a long whole number such as 1.234567890123451E+15, which may be an id and must not be rounded. */
function wholeDigits(text: string): string | undefined {
  const [, whole, fraction = '', exponent = '0'] = /^(-?\d+)(?:\.(\d*?)0*)?(?:e\+?([0-3]?\d))?$/i.exec(text) ?? [];
  return whole && fraction.length <= Number(exponent) ? whole + fraction.padEnd(Number(exponent), '0') : undefined;
}
