import { columnOf, type EventLog, Keys, type Monitor } from 'sluice-pm/sdk';

/** What logs call the three transitions that matter. The last of each are states of the BPAF lifecycle model. */
const WORDS = {
  start: /^(start(ed|ing)?|beg[iau]n|running|in[ _-]?progress|open\.running(\.inprogress)?)$/,
  complete: /^(completed?|completion|end(ed)?|finish(ed)?|done|stop(ped)?|closed?|(closed\.)?completed(\.\w+)?)$/,
  abort: /^((ate_|pi_)?abort(ed)?|cancel(l?ed)?|terminated|closed\.cancelled(\.\w+)?)$/,
};
const PHASES = ['start', 'complete', 'abort'] as const;

/** A log's own words for a start and for a complete event, in place of the usual ones. */
export interface LifecycleWords {
  readonly start?: readonly string[];
  readonly complete?: readonly string[];
}

function phaseOf(transition: string, own: LifecycleWords): (typeof PHASES)[number] | undefined {
  const plain = (text: string) => text.trim().toLowerCase();
  const lists = { ...own, abort: undefined };
  return (
    PHASES.find((phase) => lists[phase]?.map(plain).includes(plain(transition))) ??
    PHASES.find((phase) => !lists[phase] && WORDS[phase].test(plain(transition)))
  );
}

/** Start events that wait for their end, oldest first. */
interface Queue {
  readonly starts: number[];
  next: number;
}

/**
 * Makes one event of a start event and its complete event: the complete one, with a start time and whatever only the
 * start event had. A complete event takes the oldest open start of its activity and instance, by its resource if any.
 * An abort closes a start in the same way, and both stay as they are.
 */
export function pairLifecycle(
  log: EventLog,
  monitor: Monitor,
  words: LifecycleWords = {},
): { log: EventLog; pairs: number } {
  const { startOf, paired } = findPartners(log, monitor, words);
  const events = log.eventAttributes;
  const inherited = events.keys().filter((key) => key !== Keys.time && key !== Keys.start);
  const merged = log.edit({
    event(draft, { index }) {
      const start = startOf[index];
      if (start < 0) return;
      const time = events.attribute(start, Keys.time);
      if (time?.type === 'date') draft.put({ ...time, key: Keys.start });
      for (const key of inherited) {
        const attribute = draft.attribute(key) ? undefined : events.attribute(start, key);
        if (attribute) draft.put(attribute);
      }
    },
  });
  const kept = new Int32Array(log.eventCount).map((_, event) => event).filter((event) => !paired[event]);
  let at = 0;
  // Cases that were empty stay, which `filterEvents` would not allow.
  const offsets = columnOf(log.caseCount + 1, (index) => {
    while (at < kept.length && kept[at] < log.offsets.get(index)) at++;
    return at;
  });
  const eventAttributes = merged.eventAttributes.select({ length: kept.length, get: (row) => kept[row] });
  return { log: merged.with({ eventAttributes, offsets }), pairs: log.eventCount - kept.length };
}

function findPartners(
  log: EventLog,
  monitor: Monitor,
  words: LifecycleWords,
): { startOf: Int32Array; paired: Uint8Array } {
  const events = log.eventAttributes;
  const { names, codes } = events.categories(Keys.lifecycle);
  const transitions = names.map((name) => phaseOf(name, words));
  const activityKeys = log.activityKeys.filter((key) => key !== Keys.lifecycle);
  const identity = [...(activityKeys.length > 0 ? activityKeys : [Keys.name]), 'concept:instance'].map(
    (key) => events.categories(key).codes,
  );
  const resources = events.categories(Keys.resource).codes;
  const [startOf, paired] = [new Int32Array(log.eventCount).fill(-1), new Uint8Array(log.eventCount)];
  const closed = new Uint8Array(log.eventCount);
  for (let index = 0; index < log.caseCount; index++) {
    monitor.checkpoint();
    const open = new Map<string, Queue>();
    for (let event = log.offsets.get(index), end = log.offsets.get(index + 1); event < end; event++) {
      const transition = transitions[codes.get(event)];
      if (!transition) continue;
      const work = identity.map((column) => column.get(event)).join();
      for (const key of [`${work} ${resources.get(event)}`, work]) {
        const queue = open.get(key);
        if (transition === 'start') {
          if (!queue?.starts.push(event)) open.set(key, { starts: [event], next: 0 });
          continue;
        }
        while (queue && closed[queue.starts[queue.next]]) queue.next++;
        const start = queue?.starts[queue.next];
        if (start === undefined) continue;
        closed[start] = 1;
        if (transition === 'complete') [startOf[event], paired[start]] = [start, 1];
        break;
      }
    }
  }
  return { startOf, paired };
}
