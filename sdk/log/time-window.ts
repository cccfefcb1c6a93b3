import { UsageError } from '../plugin/errors.js';
import { parseTimestamp, timeZone } from './timestamp.js';

/** The parameters `from` and `to` in milliseconds. One that is left out is infinite; if both are, it gives `undefined`. */
export function timeWindow(window: {
  from?: string;
  to?: string;
  timezone?: string;
}): [from: number, to: number] | undefined {
  if (window.from === undefined && window.to === undefined) return undefined;
  const zone = timeZone(window.timezone);
  const [from, to] = (['from', 'to'] as const).map((name) => {
    const text = window[name];
    if (text === undefined) return (name === 'from' ? -1 : 1) * Number.POSITIVE_INFINITY;
    const stamp = parseTimestamp(text.replace(/^\d{4}$/, '$&-01').replace(/^\d{4}-\d\d$/, '$&-01'), zone);
    if (stamp) return stamp.time;
    throw new UsageError(`${name} must be a date such as 2024-03-01 or 2024-03-01T09:30, not "${text}".`);
  });
  if (from > to) throw new UsageError('from is later than to.');
  return [from, to];
}
