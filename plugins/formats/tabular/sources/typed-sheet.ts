import { isKnownZone } from 'sluice-pm/plugins/local-time';
import { type AttributeType, InputError } from 'sluice-pm/sdk';
import { countingFrom } from './counting.js';
import { endlessWarning, MomentColumn } from './moment-column.js';
import { PackedTexts } from './packed-texts.js';
import { Sheet } from './sheet.js';
import type { TextColumn } from './text-column.js';
import { plainText } from './typed-cells.js';

const MAX_EXPANSION = 500;
const MOST_KNOWN = 1024;
const ALWAYS_ALLOWED_BYTES = 64 << 20;

/** How to read a column of a format that stores columns and their types. */
export type TypedColumn = { readonly name: string } & (
  | { readonly type: AttributeType; readonly holdsDurations?: boolean; text(value: unknown): string }
  | {
      readonly type: 'date';
      readonly isLocal: boolean;
      /** The zone in which the file shows these moments. */
      readonly zoneName?: string;
      /** A `bigint` counts 10^-`digits` seconds since 1970. A `number` is always milliseconds. */
      readonly digits: number;
    }
);

/** Fills a sheet column by column. A row's line is its number, from 1. */
export class TypedSheet {
  private readonly sheet: Sheet;

  constructor(
    file: string,
    private readonly columns: readonly TypedColumn[],
  ) {
    const sheet = new Sheet(file);
    sheet.declare(columns);
    sheet.columns = sheet.columns.map((column, index) => {
      const typed = columns[index];
      if (!('isLocal' in typed)) return column;
      const { isLocal, zoneName } = typed;
      if (zoneName === undefined || isKnownZone(zoneName)) return new MomentColumn(column.name, isLocal, zoneName);
      sheet.warnings.push(`column "${column.name}" has the unknown zone "${zoneName}", and is shown in UTC.`);
      return new MomentColumn(column.name, isLocal);
    });
    this.sheet = sheet;
  }

  /** Gives codes to some values of a column. */
  codesOf(index: number, values: ArrayLike<unknown> | PackedTexts): Int32Array {
    const [typed, column] = [this.columns[index], this.sheet.columns[index]];
    const codes = new Int32Array(values.length);
    if (values instanceof PackedTexts) values.codeInto(column, codes);
    else if ('text' in typed) codeTexts(column, values, typed.text, codes);
    else if (values instanceof BigInt64Array && typed.digits >= 3)
      (column as MomentColumn).codeCounts(values, typed.digits, codes);
    else codeMoments(column as MomentColumn, values, typed.digits, codes);
    return codes;
  }

  /** Sets a column's cells from a row on. Each column must be filled from front to back. */
  setCodes(index: number, from: number, codes: Int32Array): void {
    const { columns, lines } = this.sheet;
    columns[index].codes.setRun(from, codes);
    const known = lines.length;
    if (from + codes.length > known) lines.setRun(known, countingFrom(known + 1, from + codes.length - known));
  }

  end(): Sheet {
    const { sheet } = this;
    for (const column of sheet.columns)
      if (column instanceof MomentColumn && column.hasEndless) sheet.warnings.push(endlessWarning(column.name));
    return sheet;
  }
}

/** Gives a function that adds up what a file of `size` bytes unpacks to, and refuses the file once that is too much. */
export function limitExpansion(file: string, size: number): (bytes: number) => void {
  let left = Math.max(ALWAYS_ALLOWED_BYTES, size * MAX_EXPANSION);
  return (bytes) => {
    left -= bytes;
    if (left >= 0) return;
    const problem = `it unpacks to more than ${MAX_EXPANSION} times its size, which is the limit.`;
    throw new InputError({ file }, problem, 'Export it as CSV.');
  };
}

function isEmpty(value: unknown): boolean {
  return value === null || value === undefined || value === '' || Number.isNaN(value);
}

/** These formats repeat the very same string, so a Map finds it at once. */
function codeTexts(
  column: TextColumn,
  values: ArrayLike<unknown>,
  text: (value: unknown) => string,
  codes: Int32Array,
) {
  const known = new Map<unknown, number>();
  let [last, code]: [unknown, number] = [undefined, 0];
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (text === plainText && value instanceof Uint8Array) code = column.codeOfAscii(value);
    else if (value !== last) code = known.get(value) ?? -1;
    if (code < 0) {
      code = isEmpty(value) ? 0 : column.codeOf(typeof value === 'string' ? value : text(value));
      if (known.size < MOST_KNOWN) known.set(value, code);
    }
    codes[at] = code;
    last = value;
  }
}

function codeMoments(column: MomentColumn, values: ArrayLike<unknown>, digits: number, codes: Int32Array): void {
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (typeof value === 'bigint') codes[at] = column.codeOfCount(value, digits);
    else if (typeof value === 'number') codes[at] = column.codeOfMoment(value, 0);
  }
}
