// A column that was put together from several sources may have 14.03.2015 beside 03/16/2015.
import type { TimeZone } from 'sluice-pm/sdk';
import type { TextColumn } from '../../sources/text-column.js';
import type { DateReader } from './date-format.js';
import { dayOf, readDate, readStamp } from './read-date.js';

/** What the dates with one mark between their numbers show. `open` is for one that can be read either way. */
type Evidence = Set<'dmy' | 'mdy' | 'open'>;

const markOf = (text: string): string => /\D/.exec(text.trim())?.[0] ?? '';

/**
 * A reader for columns that have the day first in some dates and the month in others, if no date is left in doubt:
 * each can be read in one way only, or else all the others with its mark have the same order.
 */
export function mixedReader(columns: readonly TextColumn[], zone: TimeZone): DateReader | undefined {
  const byMark = new Map<string, Evidence>();
  for (const column of columns) {
    column.every((text) => {
      const date = text[4] === '-' ? undefined : readDate(text);
      if (!date || date.order || date.numbers[0] === date.numbers[1]) return true;
      const orders = (['dmy', 'mdy'] as const).filter((order) => !Number.isNaN(dayOf(date, order)));
      const evidence: Evidence = byMark.get(markOf(text)) ?? new Set();
      if (orders.length > 0) byMark.set(markOf(text), evidence.add(orders.length === 2 ? 'open' : orders[0]));
      return true;
    });
  }
  const all = [...byMark.values()];
  const isMixed = all.some((seen) => seen.has('dmy')) && all.some((seen) => seen.has('mdy'));
  if (!isMixed || all.some((seen) => seen.has('open') && seen.has('dmy') === seen.has('mdy'))) return undefined;
  return (text) => {
    const dayFirst = byMark.get(markOf(text))?.has('dmy') ? readStamp(text, 'dmy', zone) : undefined;
    return dayFirst ?? readStamp(text, 'mdy', zone);
  };
}
