import type { EventLog } from 'sluice-pm/sdk';

/** A value as a filter takes it. */
export const filterText = (value: unknown): string => (value instanceof Date ? value.toISOString() : String(value));

/** For each of a few values of an attribute, how many cases have it: themselves, or on any of their events. */
export function casesWithValues(
  log: EventLog,
  level: 'case' | 'event',
  key: string,
  values: readonly unknown[],
): number[] {
  if (values.length === 0) return [];
  // The filter goes by these texts, in which the number 1 and the text "1" are one value.
  const { names, codes } = (level === 'case' ? log.caseAttributes : log.eventAttributes).categories(key);
  const cases = new Int32Array(names.length);
  const lastCase = new Int32Array(names.length).fill(-1);
  for (let index = 0, row = 0; index < log.caseCount; index++) {
    for (const end = level === 'case' ? index + 1 : log.offsets.get(index + 1); row < end; row++) {
      const code = codes.get(row);
      if (code < 0 || lastCase[code] === index) continue;
      lastCase[code] = index;
      cases[code]++;
    }
  }
  return values.map((value) => cases[names.indexOf(filterText(value))] ?? 0);
}
