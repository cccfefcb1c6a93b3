import { type EventLog, Keys, LogBuilder, type LogCase, type LogHeader, type Monitor } from 'sluice-pm/sdk';
import { sortEvents } from './sort.js';

/**
 * The cases of one log, then those of the other. With `join`, cases of the same id become one, and all events are
 * sorted by time. Where the logs disagree on an attribute or a declaration, the first counts.
 */
export function mergeLogs(first: EventLog, second: EventLog, join: boolean, monitor: Monitor): EventLog {
  const groups = new Map<unknown, LogCase[]>();
  const builder = new LogBuilder();
  for (const log of [first, second]) {
    for (const part of log.cases()) {
      const key = join ? part.id : part;
      if (!groups.get(key)?.push(part)) groups.set(key, [part]);
    }
    for (let row = 0; row < log.looseEvents.length; row++) {
      builder.looseEvents.add(log.looseEvents.attributes(row));
      builder.looseEvents.endRow();
    }
  }
  for (const parts of groups.values()) {
    monitor.checkpoint();
    monitor.progress(builder.cases.length, groups.size);
    for (const event of parts.flatMap((part) => part.events)) {
      builder.events.add(event.allAttributes());
      builder.endEvent();
    }
    for (const part of parts.toReversed()) builder.cases.add(part.allAttributes());
    builder.endCase();
  }
  const merged = builder
    .finish(mergeHeaders(first.header, second.header))
    .with({ activityKeys: first.activityKeys, workingHours: first.workingHours ?? second.workingHours });
  return join && merged.eventAttributes.has(Keys.time) ? sortEvents(merged, Keys.time) : merged;
}

function mergeHeaders(a: LogHeader, b: LogHeader): LogHeader {
  const union = <T>(ours: readonly T[], theirs: readonly T[], by: keyof T): T[] => [
    ...ours,
    ...theirs.filter((item) => !ours.some((known) => known[by] === item[by])),
  ];
  const shared = (scope: 'trace' | 'event') =>
    a.globals[scope].filter(({ key }) => b.globals[scope].some((global) => global.key === key));
  return {
    attributes: union(a.attributes, b.attributes, 'key'),
    extensions: union(a.extensions, b.extensions, 'prefix'),
    classifiers: union(a.classifiers, b.classifiers, 'name'),
    globals: { trace: shared('trace'), event: shared('event') },
  };
}
