import { ZONE_KEY } from 'sluice-pm/experimental';
import { type Attribute, type EventLog, timeZone } from 'sluice-pm/sdk';

const DAY = 86_400_000;
const MINUTE = 60_000;
const BARE_OFFSET = /^(UTC|GMT|Z)?([+-][\d:]+)?$/i;

/** Gives the minutes east of UTC at a moment. */
export type OffsetAt = (time: number) => number;

/** The IANA name of a zone; `undefined` for UTC and for a bare offset. */
export function ianaName(name: string | undefined): string | undefined {
  if (name === undefined || BARE_OFFSET.test(name)) return undefined;
  const known = new Intl.DateTimeFormat('en', { timeZone: name }).resolvedOptions().timeZone;
  // Intl mends europe/berlin, but would also turn Asia/Kolkata into its old name.
  return known === 'UTC' ? undefined : known.toLowerCase() === name.toLowerCase() ? known : name;
}

/** Whether times can be read in a zone that a file names. */
export function isKnownZone(name: string): boolean {
  try {
    timeZone(name);
    return true;
  } catch {
    return false;
  }
}

export function offsetsIn(name: string): OffsetAt {
  const zone = timeZone(name);
  let day = Number.NaN;
  let before = 0;
  let after = 0;
  return (time) => {
    if (Number.isNaN(time)) return 0;
    if (Math.floor(time / DAY) !== day) {
      day = Math.floor(time / DAY);
      before = zone((day - 1) * DAY);
      after = zone((day + 2) * DAY);
    }
    // A zone goes by the wall clock, and keeps the old offset until the later of the two clocks has passed the change.
    return before === after ? before : zone(time + Math.max(before, after) * MINUTE);
  };
}

/** The attributes of a log that was read in a zone. */
export function zoneAttributes(name: string | undefined): Attribute[] {
  const value = ianaName(name);
  return value === undefined ? [] : [{ key: ZONE_KEY, type: 'string', value }];
}

/** The same log, saying that it was read in a zone. */
export function withZone(log: EventLog, name: string | undefined): EventLog {
  const [zone] = zoneAttributes(name);
  if (!zone) return log;
  const attributes = [...log.header.attributes.filter(({ key }) => key !== ZONE_KEY), zone];
  return log.with({ header: { ...log.header, attributes } });
}

/** The zone in which a log was read, if it says. */
export function zoneOfLog(log: EventLog): string | undefined {
  const name = log.attribute(ZONE_KEY)?.value;
  return typeof name === 'string' && isKnownZone(name) ? name : undefined;
}
