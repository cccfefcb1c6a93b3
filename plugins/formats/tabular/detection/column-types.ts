import type { AttributeWriter } from 'sluice-pm/experimental';
import type { OffsetAt } from 'sluice-pm/plugins/local-time';
import { type AttributeType, parseAttribute, type TimeZone } from 'sluice-pm/sdk';
import type { Sheet } from '../sources/sheet.js';
import type { TextColumn } from '../sources/text-column.js';
import { type CellWriter, momentWriter, parsedWriter, textWriter } from '../writing/cell-writers.js';
import { holdsDates, momentsOf, orderEvidence, orderInName } from './dates/date-column.js';
import { dateReader, orderOf } from './dates/date-format.js';
import { mixedReader } from './dates/mixed-patterns.js';
import { type DateOrder, readStamp } from './dates/read-date.js';
import { isMissing } from './missing.js';
import { type DecimalMark, type NumberEvidence, numberEvidence, plainNumber, strayText } from './numbers.js';
import { namesAnId } from './role-names.js';

export interface TypingOptions {
  readonly zone: TimeZone;
  /** Set if the zone has a name. */
  readonly offsetAt?: OffsetAt;
  readonly order?: DateOrder;
  readonly dateFormat?: string;
  readonly decimal?: 'point' | 'comma';
  warn(message: string): void;
}

/** Gives each column the type that all its values have: number, boolean, date, or else text. */
export class ColumnTypes {
  private readonly marks = new Map<TextColumn, NumberEvidence>();

  constructor(
    private readonly sheet: Sheet,
    private readonly options: TypingOptions,
  ) {}

  /** `defined` is the type that a standard extension gives the key. */
  writerFor(column: TextColumn, writer: AttributeWriter, defined?: AttributeType): CellWriter {
    const type = defined ?? column.type;
    if (type === 'id') return parsedWriter(column, writer, 'id');
    if (type === 'string' || (!type && namesAnId(column.name))) return textWriter(column, writer);
    if (column.type === 'int' && !column.every(fitsAnInt)) return textWriter(column, writer);
    if (column.type === 'int' || column.type === 'float' || column.type === 'boolean') {
      return parsedWriter(column, writer, defined === 'float' ? defined : column.type);
    }
    return (
      this.numbers(column, writer, type) ?? booleans(column, writer) ?? this.dates(column) ?? textWriter(column, writer)
    );
  }

  private marksOf(column: TextColumn): NumberEvidence {
    const found = this.marks.get(column) ?? numberEvidence(column);
    this.marks.set(column, found);
    return found;
  }

  private numbers(column: TextColumn, writer: AttributeWriter, type?: AttributeType): CellWriter | undefined {
    const evidence = this.marksOf(column);
    const { marks, doubtful, currency } = evidence;
    const stray = strayText(column, evidence);
    if (stray !== undefined) {
      const value = JSON.stringify(column.value(stray).slice(0, 40));
      this.options.warn(
        `column "${column.name}" stays text, because of ${value} on line ${this.sheet.place(column, stray).line}.`,
      );
    }
    if (marks.length === 0) return undefined;
    if (currency) this.options.warn(`column "${column.name}" is read as numbers, without its ${currency}.`);
    const mark = doubtful ? this.settleMark(column, doubtful) : marks[0];
    const whole =
      type !== 'float' && column.every((text) => isMissing(text) || !(text.includes(mark) || /[ef]/i.test(text)));
    return parsedWriter(column, writer, whole ? 'int' : 'float', (text) =>
      isMissing(text) ? '' : plainNumber(text, mark),
    );
  }

  private settleMark(column: TextColumn, doubtful: string): DecimalMark {
    const { sheet, options } = this;
    if (options.decimal) return options.decimal === 'comma' ? ',' : '.';
    const sure = sheet.columns.map((other) => this.marksOf(other).marks).filter(({ length }) => length === 1);
    if (new Set(sure.flat()).size === 1) return sure[0][0];
    const [mark, other] = sheet.prefersComma ? ([',', 'point'] as const) : (['.', 'comma'] as const);
    options.warn(
      `column "${column.name}": ${doubtful} is read as ${plainNumber(doubtful, mark)}. If that is wrong, add decimal=${other}.`,
    );
    return mark;
  }

  private dates(column: TextColumn): CellWriter | undefined {
    if (!holdsDates(column)) return undefined;
    const { zone, dateFormat, warn } = this.options;
    const { orders, doubtful, conflicts } = orderEvidence([column]);
    const mixed = conflicts ? mixedReader([column], zone) : undefined;
    const hinted = [orderInName(column), this.options.order, dateFormat && orderOf(dateFormat)];
    const order = orders.length === 1 ? orders[0] : orders.find((candidate) => hinted.includes(candidate));
    if (!order && doubtful && !mixed) {
      warn(
        `column "${column.name}" stays text, because the order of day and month in ${doubtful.text} is open. Add dateFormat=.`,
      );
      return undefined;
    }
    const given = dateFormat === undefined ? undefined : dateReader(dateFormat, zone);
    const moments = momentsOf(
      column,
      zone,
      mixed ?? ((text) => readStamp(text, order ?? 'dmy', zone) ?? given?.(text)),
      { giveUp: true },
    );
    return moments.unreadable ? undefined : momentWriter(moments, this.options.offsetAt);
  }
}

function fitsAnInt(text: string): boolean {
  return text.length < 19 || parseAttribute('', 'int', text) !== undefined;
}

function booleans(column: TextColumn, writer: AttributeWriter): CellWriter | undefined {
  const fits = column.every((text) => isMissing(text) || /^(true|false)$/i.test(text));
  return fits && !column.every(isMissing) ? parsedWriter(column, writer, 'boolean') : undefined;
}
