import {
  type AttributeValue,
  didYouMean,
  type EventLog,
  type LogCase,
  parseTimestamp,
  requireAttribute,
  SluiceError,
  UsageError,
} from 'sluice-pm/sdk';
import type { Aggregation } from './aggregations.js';

/** Something to tell cases apart by, such as `sum(cost)>=200`. */
export interface Property {
  /** As users write it. */
  readonly text: string;
  readonly aggregation: Aggregation;
  readonly key: string;
  readonly threshold?: { readonly text: string; readonly value: number; readonly isDate: boolean };
}

export const PROPERTY = /^\s*([\w-]+)\s*\((.+)\)\s*(?:(?:>=|≥)\s*(\S.*?))?\s*$/s;

export function parseProperty(given: string, aggregations: readonly Aggregation[]): Property {
  const [, name, key, limit] = PROPERTY.exec(given) ?? [];
  if (!name)
    throw new UsageError(`"${given}" is no property.\nWrite one as case(age), concat(concept:name) or sum(cost)>=200.`);
  const aggregation = aggregations.findLast((known) => known.name === name.toLowerCase());
  if (!aggregation) {
    const names = aggregations.map((known) => known.name);
    throw new UsageError(
      `There is no aggregation "${name}".${didYouMean(name, names)}\nThere are: ${names.join(', ')}.`,
    );
  }
  const text = `${aggregation.name}(${key})${limit === undefined ? '' : `>=${limit}`}`;
  if (limit === undefined) return { text, aggregation, key };
  const isDate = Number.isNaN(Number(limit));
  const value = isDate ? parseTimestamp(limit)?.time : Number(limit);
  if (value === undefined)
    throw new UsageError(`In ${text}, the threshold must be a number, or a date such as 2024-03-01.`);
  return { text, aggregation, key, threshold: { text: limit, value, isDate } };
}

/** Gives a function from a case to its value, which is `null` if it has none. */
export function evaluator(
  log: EventLog,
  { text, aggregation, key: given }: Property,
): (logCase: LogCase) => AttributeValue | null {
  const ofCase = aggregation.of === 'case';
  const table = ofCase ? log.caseAttributes : log.eventAttributes;
  const key =
    [given, given.trim(), given.trim().replace(/^case:/, '')].find((spelling) => table.has(spelling)) ?? given;
  requireAttribute(log, ofCase ? 'case' : 'event', key);
  return (logCase) => {
    const values: AttributeValue[] = [];
    const [from, to] = [logCase.index, logCase.index + 1].map((index) => (ofCase ? index : log.offsets.get(index)));
    for (let row = from; row < to; row++) {
      const value = table.value(row, key);
      if (value !== undefined && value !== '' && !Number.isNaN(value)) values.push(value);
    }
    if (values.length === 0) return null;
    return inCase(logCase, text, () =>
      aggregation.aggregate(aggregation.takes === 'anything' ? values : quantities(values)),
    );
  };
}

/** Which side of the threshold a value is on. */
export function sideOf(value: AttributeValue, { text, threshold }: Property, logCase: LogCase): string {
  return inCase(logCase, text, () => {
    const [quantity] = quantities([value]);
    if (quantity instanceof Date !== threshold?.isDate)
      throw new RangeError(`${shown(value)} cannot be compared with ${threshold?.text}`);
    return `${Number(quantity) >= (threshold?.value ?? 0) ? '>=' : '<'}${threshold?.text}`;
  });
}

/** Some logs keep their numbers as text, and those count. */
function quantities(values: readonly AttributeValue[]): AttributeValue[] {
  return values.map((value) => {
    if (value instanceof Date && values[0] instanceof Date) return value;
    const number =
      typeof value === 'object' || (typeof value === 'string' && !/\d/.test(value)) ? Number.NaN : Number(value);
    if (Number.isNaN(number) || values[0] instanceof Date)
      throw new RangeError(`${shown(value)} is no ${values[0] instanceof Date ? 'date' : 'number'}`);
    return number;
  });
}

function inCase<T>({ id }: LogCase, property: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new SluiceError(
      `${property} fails in case ${id}: ${error.message}.\nCorrect the value, filter it out, or change the property.`,
    );
  }
}

/** A value as JSON, in which the sequences (AB, C) and (A, BC) differ. */
export function shown(value: AttributeValue): string {
  return JSON.stringify(value, (_, item) =>
    typeof item === 'bigint' || (typeof item === 'number' && !Number.isFinite(item)) ? String(item) : item,
  );
}
