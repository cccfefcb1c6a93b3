import { AttributeTableBuilder, type EventLog, Keys, type Monitor } from 'sluice-pm/sdk';

/** The log with new names for some activities. Activities made of several keys are written to `concept:name`. */
export function renameActivities(log: EventLog, names: ReadonlyMap<string, string>): EventLog {
  if (names.size === 0) return log;
  const key = log.activityKeys.length === 1 ? log.activityKeys[0] : Keys.name;
  const table = new AttributeTableBuilder();
  const writer = table.writer(key);
  const codes = log.activities.map((activity) => writer.codeOf(names.get(activity) ?? activity));
  for (let event = 0, old = log.activityCodes; event < log.eventCount; event++) {
    writer.coded(codes[old.get(event)]);
    table.endRow();
  }
  return log.with({ eventAttributes: log.eventAttributes.withColumns(table.finish()), activityKeys: [key] });
}

/** Neighbours with one activity become the last of them, which then starts when the first did. */
export function collapseRepeats(log: EventLog, monitor: Monitor): EventLog {
  const { offsets, activityCodes: codes, eventAttributes: events } = log;
  const [isLast, starts] = [new Uint8Array(log.eventCount), new AttributeTableBuilder()];
  for (let index = 0; index < log.caseCount; index++) {
    monitor.checkpoint();
    const end = offsets.get(index + 1);
    for (let event = offsets.get(index), first = event; event < end; event++) {
      if (event + 1 === end || codes.get(event + 1) !== codes.get(event)) {
        const start =
          events.attribute(first, Keys.start) ?? (first < event ? events.attribute(first, Keys.time) : undefined);
        if (start) starts.add([{ ...start, key: Keys.start }]);
        isLast[event] = 1;
        first = event + 1;
      }
      starts.endRow();
    }
  }
  const eventAttributes = events.withColumns(starts.finish());
  return log.with({ eventAttributes }).filterEvents((event) => isLast[event] === 1);
}
