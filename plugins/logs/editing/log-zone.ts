// The wall clock on which a log's times were taken, for working hours that name no zone.
import { ZONE_KEY } from 'sluice-pm/experimental';
import { type EventLog, formatTimestamp, Keys, type WorkingHours } from 'sluice-pm/sdk';

/** Offsets that differ by up to this many minutes may be one zone's summer and winter time. */
const SUMMER_TIME = 60;
/** A zone changes its offset twice a year. More changes than this come from several zones side by side. */
const MAX_CHANGES = 200_000;

const nameOf = (offset: number): string => (offset === 0 ? 'UTC' : formatTimestamp(0, offset).slice(-6));

/** The zone in which the log was read; failing that, the offset that each time carries. */
export function zoneOf(log: EventLog, warn: (message: string) => void): Pick<WorkingHours, 'timezone' | 'offsets'> {
  const named = log.attribute(ZONE_KEY)?.value;
  if (typeof named === 'string') return { timezone: named };
  const counts = new Map<number, number>();
  let travelling: number | undefined;
  let first = { index: -1, offset: 0 };
  eachTime(log, (index, _, offset) => {
    counts.set(offset, (counts.get(offset) ?? 0) + 1);
    if (index !== first.index) first = { index, offset };
    else if (Math.abs(offset - first.offset) > SUMMER_TIME) travelling ??= index;
  });
  const byCount = [...counts].sort((a, b) => b[1] - a[1]).map(([offset]) => offset);
  const usual = nameOf(byCount[0] ?? 0);
  if (byCount.length < 2) return { timezone: usual };
  const offsets = travelling === undefined ? offsetChanges(log, byCount) : undefined;
  if (offsets) return { timezone: 'local time', offsets };
  const why = travelling === undefined ? 'The times are' : `The times of case ${log.caseAt(travelling).id} are`;
  warn(
    `${why} in several zones, so working hours follow the most common offset, ${usual}. Name a zone with timezone=.`,
  );
  return { timezone: usual };
}

function eachTime(log: EventLog, visit: (caseIndex: number, time: number, offset: number) => void): void {
  const cursors = [Keys.start, Keys.time].map((key) => log.eventAttributes.cursor(key));
  for (let index = 0, event = 0; index < log.caseCount; index++) {
    for (const end = log.offsets.get(index + 1); event < end; event++)
      for (const cursor of cursors) if (cursor.moveTo(event) === 'date') visit(index, cursor.value, cursor.offset);
  }
}

/** Each time at which the offset is another than just before. There are none if one moment carries two offsets. */
function offsetChanges(log: EventLog, offsets: readonly number[]): [time: number, minutes: number][] | undefined {
  const builders = new Map(offsets.map((offset): [number, number[]] => [offset, []]));
  eachTime(log, (_, time, offset) => builders.get(offset)?.push(time));
  const queues = [...builders].map(([offset, times]) => ({ offset, times: new Float64Array(times).sort(), next: 0 }));
  const changes: [number, number][] = [];
  for (let latest = Number.NaN; ; ) {
    let earliest: (typeof queues)[number] | undefined;
    for (const queue of queues)
      if (queue.next < queue.times.length && !(earliest && earliest.times[earliest.next] <= queue.times[queue.next]))
        earliest = queue;
    if (!earliest) return changes;
    const time = earliest.times[earliest.next++];
    if (
      earliest.offset !== changes.at(-1)?.[1] &&
      (time === latest || changes.push([time, earliest.offset]) > MAX_CHANGES)
    )
      return undefined;
    latest = time;
  }
}
