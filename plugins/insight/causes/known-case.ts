import { executionsOf } from 'sluice-pm/experimental';
import type { EventLog } from 'sluice-pm/sdk';
import type { Outcome } from './outcome.js';

/** One case at a time, as it stood before its outcome. The arrays are indexed by activity. */
export class KnownCase {
  index = -1;
  /** Whether it can be compared with others by its events. */
  hadChance = true;
  /** The first event of each activity, or -1. */
  readonly firstEvents: Int32Array;
  readonly executions: Int32Array;
  /** The activities that it has, in their order. */
  readonly activities: number[] = [];
  private readonly whole: Uint8Array;
  private readonly completes?: (event: number) => boolean;

  constructor(
    private readonly log: EventLog,
    private readonly outcome: Outcome,
  ) {
    this.firstEvents = new Int32Array(log.activities.length);
    this.executions = new Int32Array(log.activities.length);
    this.whole = new Uint8Array(log.activities.length);
    this.completes = executionsOf(log);
  }

  /** Whether the whole case has an activity, be it after the outcome. */
  readonly everHas = (code: number): boolean => this.whole[code] === 1;

  moveTo(index: number): this {
    const { offsets, activityCodes } = this.log;
    const { firstEvents, executions, whole, completes } = this;
    this.index = index;
    this.hadChance = this.outcome.hadChance?.[index] !== 0;
    this.activities.length = 0;
    firstEvents.fill(-1);
    executions.fill(0);
    whole.fill(0);
    const stop = offsets.get(index) + this.outcome.known[index];
    for (let event = offsets.get(index), end = offsets.get(index + 1); event < end; event++) {
      const code = activityCodes.get(event);
      whole[code] = 1;
      if (event >= stop) continue;
      if (completes?.(event) !== false) executions[code]++;
      if (firstEvents[code] >= 0) continue;
      firstEvents[code] = event;
      this.activities.push(code);
    }
    return this;
  }
}
