// Turns a condition's tree into a function of two events. Nothing is ever run as code.
import { type EventLog, parseTimestamp } from 'sluice-pm/sdk';
import type { Comparison, Condition, Operand } from '../rules/condition.js';

/** Of the indices in the log of the activating event, the target and their case. `undefined` where a value is missing. */
type Reader<T> = (activation: number, target: number, caseIndex: number) => T | undefined;
type Value = string | number | bigint | boolean | Date;

const ARITHMETIC = {
  '+': (a: number, b: number) => a + b,
  '-': (a: number, b: number) => a - b,
  '*': (a: number, b: number) => a * b,
  '/': (a: number, b: number) => a / b,
};

const OUTCOMES: Readonly<Record<Comparison, (order: number) => boolean>> = {
  '=': (order) => order === 0,
  '!=': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

/** What is unknown stays so under `not`, so a condition on a missing value is never true. */
export function predicateOf(condition: Condition, log: EventLog): Reader<boolean> {
  if ('part' in condition) {
    const part = predicateOf(condition.part, log);
    return (...events) => {
      const outcome = part(...events);
      return outcome === undefined ? undefined : !outcome;
    };
  }
  if ('parts' in condition) {
    const [parts, decisive] = [condition.parts.map((part) => predicateOf(part, log)), condition.kind === 'or'];
    return (...events) => {
      const outcomes = parts.map((part) => part(...events));
      return outcomes.includes(decisive) ? decisive : outcomes.includes(undefined) ? undefined : !decisive;
    };
  }
  const [left, right] = [readerOf(condition.left, log), readerOf(condition.right, log)];
  return (...events) => {
    const [a, b] = [left(...events), right(...events)];
    return a === undefined || b === undefined ? undefined : OUTCOMES[condition.kind](order(a, b));
  };
}

/** The key under which a case would have an attribute that a condition names. */
export function caseKey(key: string): string {
  return key.replace(/^case:/, '');
}

function readerOf(operand: Operand, log: EventLog): Reader<Value> {
  if (operand.kind === 'literal') return () => operand.text;
  if (operand.kind === 'attribute') {
    const { of, key } = operand;
    const [isOfEvents, ofCase] = [log.eventAttributes.has(key), caseKey(key)];
    return (activation, target, caseIndex) => {
      const value = isOfEvents
        ? log.eventAttributes.value(of === 'target' ? target : activation, key)
        : log.caseAttributes.value(caseIndex, ofCase);
      return (typeof value === 'object' && !(value instanceof Date)) || Number.isNaN(value) ? undefined : value;
    };
  }
  const [left, right] = [readerOf(operand.left, log), readerOf(operand.right, log)];
  return (...events) => {
    const result = ARITHMETIC[operand.kind](numberOf(left(...events)), numberOf(right(...events)));
    return Number.isNaN(result) ? undefined : result;
  };
}

function numberOf(value: Value | undefined): number {
  return typeof value === 'string' && value.trim() === '' ? Number.NaN : Number(value);
}

/** Negative, zero or positive; NaN for two values that are unequal and have no order. Text takes the other's type. */
function order(a: Value, b: Value): number {
  const compare = <T>(x: T, y: T) => (x < y ? -1 : x > y ? 1 : x === y ? 0 : Number.NaN);
  if (a instanceof Date || b instanceof Date) {
    const timeOf = (value: Value) =>
      value instanceof Date ? Number(value) : (parseTimestamp(String(value))?.time ?? Number.NaN);
    return compare(timeOf(a), timeOf(b));
  }
  if (typeof a === 'boolean' || typeof b === 'boolean')
    return compare(String(a).toLowerCase(), String(b).toLowerCase());
  const [x, y] = [numberOf(a), numberOf(b)];
  const areTexts = typeof a === 'string' && typeof b === 'string';
  if (Number.isNaN(x) || Number.isNaN(y)) return areTexts ? compare(a, b) : Number.NaN;
  // Long ids can be equal as numbers and still differ.
  return x === y && (areTexts || Math.abs(x) > Number.MAX_SAFE_INTEGER) ? compare(String(a), String(b)) : compare(x, y);
}
