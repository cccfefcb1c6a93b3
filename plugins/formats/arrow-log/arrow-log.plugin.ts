import { EventLog, type ForeignForm, ForeignForms, type Monitor, Service } from 'sluice-pm/sdk';
import { logFromArrow } from './from-arrow.js';
import { logToArrow } from './to-arrow.js';

@Service({
  id: 'arrow-log',
  summary: "Passes logs to and from Python as Arrow, with pm4py's column names.",
  provides: ForeignForms.one,
})
export class ArrowLog implements ForeignForm<EventLog, Uint8Array> {
  readonly typeId = EventLog.typeId;

  toData(log: EventLog, monitor: Monitor): Uint8Array {
    return logToArrow(log, monitor);
  }

  /** A table has no place for a clock, so a log keeps that of the one that it was made from. */
  fromData(bytes: Uint8Array, inputs: readonly object[]): EventLog {
    return logFromArrow(bytes).with({ workingHours: inputs.find((input) => input instanceof EventLog)?.workingHours });
  }
}
