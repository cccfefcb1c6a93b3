import { durationFormat, executionsOf } from 'sluice-pm/experimental';
import { type EventLog, type Monitor, quantiles, Table } from 'sluice-pm/sdk';

interface Repeated {
  readonly activity: string;
  /** The cases that do it more than once. */
  readonly cases: number;
  /** Those cases as a share of all that do it. */
  readonly share: number;
  /** Its completions after the first of each case. */
  readonly repeats: number;
  /** From the completion before each repeat to its own end, in all; `null` without times. */
  readonly seconds: number | null;
  /** The part of that in which the repeats were worked on. */
  readonly serviceSeconds: number | null;
  /** Whether the repeats look like the way the work is done, as with one receipt for each item, and so are no rework. */
  readonly routine: boolean;
  /** The median, over the cases that repeat it, of the time of all their repeats. */
  readonly medianSeconds: number | null;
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
      { key: 'seconds', label: 'Their time', format: durationFormat(clock) },
      { key: 'serviceSeconds', label: 'Work in it', format: durationFormat(clock) },
      { key: 'routine', label: 'Routine' },
    ]);
  }
}

/** Attributes of events that tell the items of one case apart. */
const ITEM_KEY =
  /(^|[^a-z])(item|line|item position|posnr|ebelp|material|article|sku|product|part|parcel|instal?lment)(s|id|no|number)?([^a-z]|$)/i;
/** Repeats are routine if this many of an activity's cases have them, and nearly all follow at once or are for a new item. */
const COMMON = 1 / 3;
const NEARLY_ALL = 0.9;

class Tally {
  lastCase = -1;
  lastRepeating = -1;
  having = 0;
  cases = 0;
  repeats = 0;
  /** The repeats that come right after the same activity, and those for an item that it had not been done for. */
  atOnce = 0;
  forNewItem = 0;
  readonly items = new Set<string>();
  timed = 0;
  seconds = 0;
  service = 0;
  readonly secondsByCase: number[] = [];

  constructor(readonly activity: string) {}
}

/** The repeats of a log. Each stretch of a case's time goes to the completion that ends it, so no time is counted twice. */
export function findRework(log: EventLog, monitor: Monitor): Rework {
  const { offsets, activityCodes, times, startTimes, clock } = log;
  const completes = executionsOf(log);
  const itemOf = itemReader(log);
  const tallies = log.activities.map((activity) => new Tally(activity));
  for (let index = 0, event = 0; index < log.caseCount; index++) {
    monitor.checkpoint();
    let latest = Number.NaN;
    let previous: Tally | undefined;
    for (const end = offsets.get(index + 1); event < end; event++) {
      if (completes && !completes(event)) continue;
      const tally = tallies[activityCodes.get(event)];
      const time = times.get(event);
      const isRepeat = tally.lastCase === index;
      if (itemOf) {
        if (!isRepeat) tally.items.clear();
        const before = tally.items.size;
        if (tally.items.add(itemOf(event)).size > before && isRepeat) tally.forNewItem++;
      }
      if (!isRepeat) tally.having++;
      else {
        tally.repeats++;
        if (previous === tally) tally.atOnce++;
        if (tally.lastRepeating !== index) tally.secondsByCase[tally.cases++] = 0;
        tally.lastRepeating = index;
        const seconds = Math.max(0, clock.seconds(latest, time));
        if (seconds >= 0) {
          tally.timed++;
          tally.seconds += seconds;
          tally.secondsByCase[tally.cases - 1] += seconds;
          tally.service += Math.min(seconds, Math.max(0, clock.seconds(startTimes.get(event), time)));
        }
      }
      tally.lastCase = index;
      previous = tally;
      if (time > latest || Number.isNaN(latest)) latest = time;
    }
  }
  const rows = tallies
    .filter(({ repeats }) => repeats > 0)
    .sort((a, b) => b.repeats - a.repeats || (a.activity < b.activity ? -1 : 1))
    .map(({ activity, cases, having, repeats, timed, seconds, service, atOnce, forNewItem, secondsByCase }) => ({
      activity,
      cases,
      share: cases / having,
      repeats,
      seconds: timed > 0 ? seconds : null,
      serviceSeconds: timed > 0 ? service : null,
      routine: forNewItem >= NEARLY_ALL * repeats || (cases >= COMMON * having && atOnce >= NEARLY_ALL * repeats),
      medianSeconds: timed > 0 ? quantiles(new Float64Array(secondsByCase), [0.5])[0] : null,
    }));
  return new Rework(rows, clock.description);
}

function itemReader({ eventAttributes }: EventLog): ((event: number) => string) | undefined {
  const keys = eventAttributes.keys().filter((key) => ITEM_KEY.test(key.replace(/(?<=[a-z])(?=[A-Z])/g, ' ')));
  const cursors = keys.map((key) => eventAttributes.cursor(key));
  return keys.length > 0 ? (event) => cursors.map((cursor) => cursor.moveTo(event) && cursor.value).join() : undefined;
}
