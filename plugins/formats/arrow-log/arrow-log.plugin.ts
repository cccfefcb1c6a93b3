import { type ForeignForm, ForeignForms } from 'sluice-pm/experimental';
import { zoneOfLog } from 'sluice-pm/plugins/local-time';
import { type Context, EventLog, type Monitor, Service } from 'sluice-pm/sdk';
import { logFromArrow } from './from-arrow.js';
import { isInTimeOrder } from './sort-cases.js';
import { logToArrow } from './to-arrow.js';

@Service({
  id: 'arrow-log',
  summary: "Passes logs to and from Python as Arrow, with pm4py's column names.",
  provides: ForeignForms.one,
})
export class ArrowLog implements ForeignForm<EventLog, Uint8Array> {
  readonly typeId = EventLog.typeId;

  toData(log: EventLog, monitor: Monitor & Pick<Context, 'warn'>): Uint8Array {
    const { offsets, caseCount } = log;
    const ids = new Set<string>();
    let empty = 0;
    for (let index = 0; index < caseCount; index++) {
      if (offsets.get(index) === offsets.get(index + 1)) empty++;
      else ids.add(log.caseAt(index).id);
    }
    const repeated = caseCount - empty - ids.size;
    if (empty > 0) monitor.warn(`A data frame has no row for the cases without events (${empty}).`);
    if (repeated > 0)
      monitor.warn(`In a data frame, the cases whose id an earlier one has (${repeated}) merge with it.`);
    return logToArrow(log, monitor);
  }

  /** A table has no place for a clock or the log's own attributes, so a log keeps those of the one that it was made from. */
  fromData(bytes: Uint8Array, inputs: readonly object[]): EventLog {
    const source = inputs.find((input) => input instanceof EventLog);
    if (!source) return logFromArrow(bytes);
    // Where the order of a file overrode its times, that of the rows does too.
    const log = logFromArrow(bytes, { keepsOrder: !isInTimeOrder(source), zoneName: zoneOfLog(source) });
    const [zone] = log.header.attributes;
    const kept = source.header.attributes.map((attribute) => (attribute.key === zone?.key ? zone : attribute));
    return log.with({
      workingHours: source.workingHours,
      header: { ...log.header, attributes: zone && !kept.includes(zone) ? [...kept, zone] : kept },
    });
  }
}
