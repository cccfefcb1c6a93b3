// What is open, where, and for how long.
import { Durations, durationFormat, elapsedSeconds, type OpenMarks, observedTimes } from 'sluice-pm/experimental';
import { type EventLog, type Monitor, Table } from 'sluice-pm/sdk';

interface OpenCase {
  readonly case: string;
  /** Its last activity; `null` if it has no event. */
  readonly activity: string | null;
  readonly start: Date | null;
  /** Its last time. */
  readonly since: Date | null;
  /** From its start, and from its last time, until the log was taken. */
  readonly ageSeconds: number | null;
  readonly idleSeconds: number | null;
  /** Whether it has been idle for longer than 19 in 20 waits after that activity took; `null` with under 20 of them. */
  readonly overdue: boolean | null;
}

const MIN_WAITS = 20;

/** A log's open cases, the oldest first. */
export class Ageing extends Table<OpenCase> {
  static override readonly typeId: string = 'sluice/Ageing';

  constructor(
    rows: readonly OpenCase[],
    /** When the log was taken. */
    readonly asOf: Date | null,
    /** The description of the log's clock. */
    readonly clock: string,
  ) {
    super(rows, [
      { key: 'case', label: 'Case' },
      { key: 'activity', label: 'Last activity' },
      { key: 'start', label: 'Start (UTC)', format: 'time' },
      { key: 'since', label: 'Last time (UTC)', format: 'time' },
      { key: 'ageSeconds', label: 'Age', format: durationFormat(clock) },
      { key: 'idleSeconds', label: 'Idle for', format: durationFormat(clock) },
      { key: 'overdue', label: 'Overdue' },
    ]);
  }
}

const dateOf = (time: number): Date | null => (Number.isNaN(time) ? null : new Date(time));
const known = (seconds: number): number | null => (Number.isNaN(seconds) ? null : seconds);

export function listOpenCases(log: EventLog, { flags, asOf }: OpenMarks, monitor: Monitor): Ageing {
  const { offsets, activityCodes, clock } = log;
  const { starts, ends } = observedTimes(log);
  const ages = elapsedSeconds(log);
  const usual = usualWaits(log, monitor);
  const rows: OpenCase[] = [];
  for (let index = 0; index < log.caseCount; index++) {
    if (!flags[index]) continue;
    const last = offsets.get(index + 1) - 1;
    const code = last < offsets.get(index) ? -1 : activityCodes.get(last);
    const idle = Math.max(0, clock.seconds(ends[index], asOf));
    rows.push({
      case: log.caseAt(index).id,
      activity: log.activities[code] ?? null,
      start: dateOf(starts[index]),
      since: dateOf(ends[index]),
      ageSeconds: known(ages[index]),
      idleSeconds: known(idle),
      overdue: Number.isNaN(idle + usual[code]) ? null : idle > usual[code],
    });
  }
  rows.sort((a, b) => (b.ageSeconds ?? -1) - (a.ageSeconds ?? -1));
  return new Ageing(rows, dateOf(asOf), clock.description);
}

/** By activity: within how many seconds nearly all of its events were followed by the next. */
function usualWaits(
  { activities, offsets, activityCodes, times, clock, caseCount }: EventLog,
  monitor: Monitor,
): number[] {
  const waits = activities.map(() => new Durations());
  const counts = new Int32Array(activities.length);
  for (let index = 0; index < caseCount; index++) {
    monitor.checkpoint();
    for (let event = offsets.get(index), last = offsets.get(index + 1) - 1; event < last; event++) {
      waits[activityCodes.get(event)].add(clock.seconds(times.get(event), times.get(event + 1)));
      counts[activityCodes.get(event)]++;
    }
  }
  return waits.map((each, code) => (counts[code] < MIN_WAITS ? Number.NaN : (each.spread().p95 ?? Number.NaN)));
}
