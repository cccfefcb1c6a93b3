import { formatValue } from '../view/format.js';
import type { EventLog } from './event-log.js';

const MOST_LISTED = 10_000;

/** How many of a log's variants a table in the report lists, with a caption if that is not all of them. */
export function listedVariants(log: EventLog): { count: number; caption?: string } {
  const { length } = log.variants();
  if (length <= MOST_LISTED) return { count: length };
  const caption = `The ${formatValue(MOST_LISTED)} most frequent of ${formatValue(length)} variants.`;
  return { count: MOST_LISTED, caption };
}
