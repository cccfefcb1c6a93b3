import {
  type AttributeTable,
  didYouMean,
  type EventLog,
  parseTimestamp,
  Type,
  timeZone,
  UsageError,
} from 'sluice-pm/sdk';

/** Says whether the case or event at an index passes. */
export type Test = (index: number) => boolean;
export type Warn = (message: string) => void;

/** What an attribute must be. With none of the three, it must only be there. */
export interface ValueCondition {
  values?: string[];
  /** A number, or a date as text. */
  min?: number | string;
  max?: number | string;
  /** The zone of such a date, if it names none. */
  timezone?: string;
}

export interface Window {
  from?: string;
  to?: string;
  timezone?: string;
}

export const listOf = (description: string) => Type.Optional(Type.Array(Type.String(), { description }));

const bound = (description: string) =>
  Type.Optional(Type.Union([Type.Number({ unit: 'seconds' }), Type.String()], { description }));

export const conditionParams = {
  values: listOf('The attribute is one of these.'),
  min: bound('The attribute is at least this number, duration or date.'),
  max: bound('The attribute is at most this. A date without a time stands for its whole day.'),
  from: Type.Optional(
    Type.String({ description: 'No time is before this one, such as 2024-03-01 or 2024-03-01T09:30.' }),
  ),
  to: Type.Optional(Type.String({ description: 'Every time is before this one.' })),
  timezone: Type.Optional(
    Type.String({ description: 'The zone of the dates given, if they name none. By default UTC.' }),
  ),
  where: Type.Optional(Type.String({ description: 'An expression holds, such as amount > 500 and duration > 4h.' })),
  keep: Type.Boolean({ default: true, description: 'With false, keep the rest instead.' }),
};

/** Says whether the attribute of a row meets all of a condition. */
export function valueTest(table: AttributeTable, key: string, condition: ValueCondition, warn: Warn): Test {
  const { min, max } = condition;
  if (typeof min !== 'string' && typeof max !== 'string')
    return plainTest(table, key, { ...condition, min, max }, warn);
  const [from, to] = (['min', 'max'] as const).map((name) => timeBound(name, condition));
  const times = table.times(key);
  if (table.length > 0 && !Number.isFinite(table.timeRange(key)[0]))
    warn(`${key} holds no dates, so nothing lies between min and max.`);
  const listed = condition.values ? plainTest(table, key, { values: condition.values }, warn) : () => true;
  return (row) => times.get(row) >= from && times.get(row) <= to && listed(row);
}

function timeBound(name: 'min' | 'max', condition: ValueCondition): number {
  const given = condition[name];
  if (given === undefined) return (name === 'min' ? -1 : 1) * Number.POSITIVE_INFINITY;
  const text = name === 'max' ? String(given).replace(/^\d{4}-\d\d-\d\d$/, '$&T23:59:59.999') : String(given);
  const stamp = parseTimestamp(text, timeZone(condition.timezone));
  if (stamp) return stamp.time;
  throw new UsageError(`min and max must both be numbers, or both dates such as 2024-03-01; ${name} is "${given}".`);
}

function plainTest(
  table: AttributeTable,
  key: string,
  { values, min, max }: { values?: string[]; min?: number; max?: number },
  warn: Warn,
): Test {
  const { names, codes } = table.categories(key);
  const [numbers, times] = [table.numbers(key), table.times(key)];
  const firstRows = new Int32Array(names.length);
  for (let row = table.length - 1; row >= 0; row--) if (codes.get(row) >= 0) firstRows[codes.get(row)] = row;
  // 35.0 names the number 35, and a date may be written in any zone; but the text 007 is not 7.
  const codeByText = new Map(names.map((name, code) => [name, code]));
  const codeOf = (value: string): number | undefined => {
    const [asNumber, stamp] = [codeByText.get(String(Number(value || 'x'))), parseTimestamp(value)];
    if (codeByText.has(value)) return codeByText.get(value);
    if (asNumber !== undefined && !Number.isNaN(numbers.get(firstRows[asNumber]))) return asNumber;
    const asTime = stamp && codeByText.get(new Date(stamp.time).toISOString());
    return asTime !== undefined && !Number.isNaN(times.get(firstRows[asTime])) ? asTime : undefined;
  };
  const wanted = values && new Set(values.map(codeOf));
  for (const value of values?.filter((value) => codeOf(value) === undefined) ?? []) {
    warn(`${key} is never "${value}".${didYouMean(value, names.slice(0, 5000))}`);
  }
  const passes = names.map((name, code) => {
    const number = name.trim() === '' ? Number.NaN : Number(name);
    return (wanted?.has(code) ?? true) && (min === undefined || number >= min) && (max === undefined || number <= max);
  });
  if ((min ?? max) !== undefined && names.length > 0 && names.every((name) => Number.isNaN(Number(name)))) {
    warn(`${key} holds no numbers, so nothing lies between min and max.`);
  }
  return (row) => codes.get(row) >= 0 && passes[codes.get(row)];
}

/** The codes of activities, with -1 and a warning for one that the log lacks. */
export function activityCodes(log: EventLog, names: readonly string[], warn: Warn): number[] {
  // A list is split at commas, but a name may hold one.
  const whole = [names.join(','), names.join(', ')].find((name) => log.activities.includes(name));
  return (whole !== undefined && !names.every((name) => log.activities.includes(name)) ? [whole] : names).map(
    (name) => {
      const code = log.activities.indexOf(name);
      if (code < 0) warn(`The log has no activity "${name}".${didYouMean(name, log.activities)}`);
      return code;
    },
  );
}

export function caseIndices({ caseCount }: EventLog): Int32Array {
  return new Int32Array(caseCount).map((_, index) => index);
}
