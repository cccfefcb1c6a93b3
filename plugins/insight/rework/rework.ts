import { type EventLog, type Monitor, Table } from 'sluice-pm/sdk';

interface Repeated {
  readonly activity: string;
  /** The cases that do it more than once. */
  readonly cases: number;
  /** Those cases as a share of all that do it. */
  readonly share: number;
  /** Its events after the first of each case. */
  readonly repeats: number;
  /** From the end of the event before each repeat to its own end, in all; `null` without times. */
  readonly seconds: number | null;
  /** The part of that in which the repeats were worked on. */
  readonly serviceSeconds: number | null;
}

/** The activities that cases do again: most repeats first, then by name. */
export class Rework extends Table<Repeated> {
  static override readonly typeId: string = 'sluice/Rework';

  constructor(
    rows: readonly Repeated[],
    /** The description of the log's clock. */
    readonly clock: string,
  ) {
    super(rows, [
      { key: 'activity', label: 'Activity' },
      { key: 'cases', label: 'Cases that repeat it' },
      { key: 'share', label: 'Of those that do it', format: 'percent' },
      { key: 'repeats', label: 'Repeats' },
      { key: 'seconds', label: 'Time lost', format: 'duration' },
      { key: 'serviceSeconds', label: 'Of which work', format: 'duration' },
    ]);
  }
}

/** The repeats of a log. Each stretch of a case's time goes to the event that ends it, so no time is counted twice. */
export function findRework(log: EventLog, monitor: Monitor): Rework {
  const { offsets, activityCodes, times, startTimes, clock } = log;
  const tallies = log.activities.map((activity) => ({
    activity,
    lastCase: -1,
    lastRepeating: -1,
    having: 0,
    cases: 0,
    repeats: 0,
    timed: 0,
    seconds: 0,
    service: 0,
  }));
  for (let index = 0, event = 0; index < log.caseCount; index++) {
    monitor.checkpoint();
    let latest = Number.NaN;
    for (const end = offsets.get(index + 1); event < end; event++) {
      const tally = tallies[activityCodes.get(event)];
      const time = times.get(event);
      if (tally.lastCase !== index) tally.having++;
      else {
        tally.repeats++;
        if (tally.lastRepeating !== index) tally.cases++;
        tally.lastRepeating = index;
        const seconds = Math.max(0, clock.seconds(latest, time));
        if (seconds >= 0) {
          tally.timed++;
          tally.seconds += seconds;
          tally.service += Math.min(seconds, Math.max(0, clock.seconds(startTimes.get(event), time)));
        }
      }
      tally.lastCase = index;
      if (time > latest || Number.isNaN(latest)) latest = time;
    }
  }
  const rows = tallies
    .filter(({ repeats }) => repeats > 0)
    .sort((a, b) => b.repeats - a.repeats || (a.activity < b.activity ? -1 : 1))
    .map(({ activity, cases, having, repeats, timed, seconds, service }) => ({
      activity,
      cases,
      share: cases / having,
      repeats,
      seconds: timed > 0 ? seconds : null,
      serviceSeconds: timed > 0 ? service : null,
    }));
  return new Rework(rows, clock.description);
}
