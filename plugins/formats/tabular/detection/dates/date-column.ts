import { type StoredTexts, textAt } from 'sluice-pm/experimental';
import { type Column, ColumnBuilder, type TimeZone } from 'sluice-pm/sdk';
import { MomentColumn } from '../../sources/moment-column.js';
import type { TextColumn } from '../../sources/text-column.js';
import { isMissing } from '../missing.js';
import { countFormat, type DateReader, dateReader, orderOf } from './date-format.js';
import { type DateOrder, dayOf, readClock, readDate, readStamp } from './read-date.js';
import { Stamps } from './stamps.js';

/** A column's values as moments, by code; the time is NaN where there is none. */
export interface Moments {
  readonly times: Column;
  /** Like the next two, absent if all are 0. */
  readonly offsets?: Column;
  readonly nanos?: Column;
  /** 1 for the values that are neither a date nor a word for "no value". */
  readonly unreadable?: Column;
}

/** What a whole column says of the order of day and month. */
export interface OrderEvidence {
  /** The orders that are left. */
  readonly orders: readonly DateOrder[];
  /** A value that they read differently. */
  readonly doubtful?: { readonly text: string; readonly code: number };
  /** Whether no one order fits all the dates. */
  readonly conflicts: boolean;
}

const DASH = 45;
const ORDERS = ['dmy', 'mdy', 'ymd'] as const;

/** Whether most of a column's first values are dates. Bare numbers do not count. */
export function holdsDates(column: TextColumn): boolean {
  return column.type === 'date' || mostly(column, (text) => !/^\d+$/.test(text) && readDate(text) !== undefined);
}

/** Whether it holds dates as digits, such as 20190314. Only a name can tell those from ids. */
export function holdsCompactDates(column: TextColumn): boolean {
  return mostly(column, (text) => /^\d{8}/.test(text) && readDate(text) !== undefined);
}

/** Whether a cell says that there is no date. SAP writes 00000000 or 00.00.0000, and MySQL 0000-00-00. */
export function isNoDate(text: string): boolean {
  return isMissing(text) || /^(0{8}|00\.00\.0000|0000-00-00)[ 0:]*$/.test(text);
}

export function holdsCounts(column: TextColumn): boolean {
  return (
    !column.holdsDurations && mostly(column, (text) => countFormat(text) !== undefined || readDate(text) !== undefined)
  );
}

/** Whether it holds times of day without a date. */
export function holdsClocks(column: TextColumn): boolean {
  return mostly(column, (text) => /:|[ap]m/i.test(text) && readClock(text) !== undefined);
}

function mostly(column: TextColumn, test: (text: string) => boolean): boolean {
  const sample = column
    .sample()
    .filter((text) => !isNoDate(text))
    .slice(0, 40);
  return sample.length > 0 && sample.filter(test).length * 2 >= sample.length;
}

export function orderEvidence(columns: readonly TextColumn[]): OrderEvidence {
  const tallies = ORDERS.map((order) => ({
    order,
    fits: 0,
    first: Number.POSITIVE_INFINITY,
    last: Number.NEGATIVE_INFINITY,
  }));
  let doubtful: OrderEvidence['doubtful'];
  let dates = 0;
  for (const column of columns) {
    if (column instanceof MomentColumn) continue;
    for (const { text, code } of withoutYearFirst(column)) {
      const date = readDate(text);
      if (!date || date.order) continue;
      dates++;
      for (const tally of tallies) {
        const day = dayOf(date, tally.order);
        if (Number.isNaN(day)) continue;
        tally.fits++;
        tally.first = Math.min(tally.first, day);
        tally.last = Math.max(tally.last, day);
      }
      if (column === columns[0] && (date.numbers[0] !== date.numbers[1] || date.shortYear)) doubtful ??= { text, code };
    }
  }
  const most = Math.max(...tallies.map(({ fits }) => fits));
  const best = tallies.filter(({ fits }) => fits === most);
  // 24-03-05 could be 24 March 2005. A short year in front is rare, and only counts if it makes the log shorter.
  const shortest = Math.min(...best.filter(({ order }) => order !== 'ymd').map(({ first, last }) => last - first));
  const left = best.filter(({ order, first, last }) => order !== 'ymd' || last - first < shortest);
  const agree = left.every(({ first, last }) => first === left[0].first && last === left[0].last) && !differs(doubtful);
  return { orders: (agree ? left.slice(0, 1) : left).map(({ order }) => order), doubtful, conflicts: most < dates };
}

/** The values that do not begin as 2024-03-01 does, whose order is plain. */
function* withoutYearFirst(column: TextColumn): Generator<{ text: string; code: number }> {
  for (const [firstCode, texts] of column.asBytes()) {
    for (let at = pastYearFirst(texts, 0); at < texts.size; at = pastYearFirst(texts, at + 1))
      yield { text: textAt(texts, at), code: firstCode + at };
  }
}

function pastYearFirst({ bytes, starts, size }: StoredTexts, from: number): number {
  let at = from;
  while (
    at < size &&
    starts[at + 1] - starts[at] > 7 &&
    bytes[starts[at] + 4] === DASH &&
    bytes[starts[at] + 7] === DASH
  )
    at++;
  return at;
}

function differs(doubtful: OrderEvidence['doubtful']): boolean {
  const numbers = doubtful && readDate(doubtful.text)?.numbers;
  return numbers !== undefined && numbers[0] !== numbers[1];
}

/** The order that a column's name states, as in `Date (dd/MM/yyyy)`. */
export function orderInName({ name }: TextColumn): DateOrder | undefined {
  const pattern = /(dd?|mm?|yy(yy)?|tt|jj(jj)?)([-/. ](dd?|mm?|yy(yy)?|tt|jjjj)){2}/i.exec(name)?.[0];
  return pattern ? orderOf(pattern.replace(/tt/i, 'dd').replace(/jjjj/i, 'yyyy')) : undefined;
}

/** Reads any spelling in that order, and numbers if the column is one of day numbers or Unix times. */
export function detectedReader(column: TextColumn, order: DateOrder, zone: TimeZone, dayShift = 0): DateReader {
  const format = column.sample().map(countFormat).find(Boolean);
  const counted = format ? dateReader(format, zone, dayShift) : undefined;
  return (text) => (counted && countFormat(text) === format ? counted(text) : readStamp(text, order, zone));
}

/** Reads ISO times itself, unless `patternOnly`, and others with `read`. With `giveUp`, it stops at the first that is no date. */
export function momentsOf(
  column: TextColumn,
  zone: TimeZone,
  read: DateReader,
  { giveUp = false, patternOnly = false },
): Moments {
  if (column instanceof MomentColumn) return column.moments(zone);
  const [times, offsets, nanos, unreadable] = Array.from({ length: 4 }, () => new ColumnBuilder());
  times.push(Number.NaN);
  for (const [firstCode, texts] of column.asBytes()) {
    const stamps = new Stamps(texts.size);
    for (let at = 0; at < texts.size && !(giveUp && unreadable.length > 0); at++) {
      if (!patternOnly) at = stamps.scan(texts, at, zone);
      if (at === texts.size) break;
      const text = textAt(texts, at);
      const stamp = read(text);
      if (stamp) stamps.set(at, stamp);
      else if (!isNoDate(text)) unreadable.set(firstCode + at, 1);
    }
    times.setRun(firstCode, stamps.times);
    if (stamps.hasOffsets) offsets.setRun(firstCode, stamps.offsets);
    if (stamps.hasNanos) nanos.setRun(firstCode, stamps.nanos);
    if (giveUp && unreadable.length > 0) break;
  }
  const sparse = (builder: ColumnBuilder) => (builder.length > 0 ? builder.finish(times.length) : undefined);
  return { times: times.finish(), offsets: sparse(offsets), nanos: sparse(nanos), unreadable: sparse(unreadable) };
}
