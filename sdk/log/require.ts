import { SluiceError } from '../plugin/errors.js';
import { didYouMean } from '../plugin/suggest.js';
import type { EventLog } from './event-log.js';

/** Throws unless some event, or some case, has the key; the message lists those it has. An empty log passes. */
export function requireAttribute(log: EventLog, of: 'event' | 'case', key: string, cure = ''): void {
  const [table, other] =
    of === 'event' ? [log.eventAttributes, log.caseAttributes] : [log.caseAttributes, log.eventAttributes];
  if (table.length === 0 || table.has(key)) return;
  const keys = table.keys();
  const hint = other.has(key) ? ` The ${of === 'event' ? 'cases' : 'events'} have it.` : didYouMean(key, keys);
  const listed = keys.length === 0 ? 'no attributes' : keys.slice(0, 30).join(', ') + (keys.length > 30 ? ', …' : '');
  throw new SluiceError(
    `No ${of} has the attribute "${key}".${hint}\nThe ${of}s have: ${listed}.${cure && ` ${cure}`}`,
  );
}
