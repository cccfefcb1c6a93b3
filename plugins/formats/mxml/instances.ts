import { type Attribute, AttributeTableBuilder, type EventLog, InputError, Keys } from 'sluice-pm/sdk';

export const COUNT_KEY = 'numSimilarInstances';
export const GROUP_KEY = 'GroupedIdentifiers';
export const PROCESS_KEY = 'process';
const MAX_COUNT = 1_000_000;
const MAX_ADDED = { cases: 10_000_000, events: 100_000_000 };

/** Knows which process each instance belongs to, and how many cases it stands for. */
export class Instances {
  private readonly processes: string[] = [];
  private readonly counts: number[] = [];
  private readonly ids = new Map<number, string[]>();
  private readonly added = { cases: 0, events: 0 };
  private eventsBefore = 0;

  constructor(private readonly file: string) {}

  /** `events` counts all those read so far. Says whether `group` gave the ids of the cases. */
  add(
    process: string,
    stated: Attribute | undefined,
    group: Attribute | undefined,
    events: number,
    line: number,
  ): boolean {
    const place = { file: this.file, line };
    const given = String(stated?.value ?? 1).trim();
    const count = Number(given);
    if (!/^\+?\d+(\.0*)?$/.test(given) || count < 1) {
      throw new InputError(
        place,
        `${COUNT_KEY} is ${JSON.stringify(given.slice(0, 40))}, not a whole number from 1.`,
        'Correct it.',
      );
    }
    if (count > MAX_COUNT)
      throw new InputError(place, `${COUNT_KEY} is over ${MAX_COUNT}, which is the limit.`, 'Scale the counts down.');
    this.added.cases += count - 1;
    this.added.events += (count - 1) * (events - this.eventsBefore);
    this.eventsBefore = events;
    for (const kind of ['cases', 'events'] as const) {
      if (this.added[kind] <= MAX_ADDED[kind]) continue;
      throw new InputError(
        place,
        `${COUNT_KEY} adds more than ${MAX_ADDED[kind]} ${kind} in all, which is the limit.`,
        'Scale the counts down.',
      );
    }
    const ids =
      group && count > 1
        ? String(group.value)
            .split(',')
            .map((id) => id.trim())
        : [];
    if (ids.length === count) this.ids.set(this.counts.length, ids);
    this.processes.push(process);
    this.counts.push(count);
    return ids.length === count;
  }

  /** The log with a case for each that an instance stands for. The copies share their events' columns. */
  expand(log: EventLog, withProcesses: boolean): EventLog {
    if (this.added.cases === 0 && !withProcesses) return log;
    const table = new AttributeTableBuilder();
    const indices = new Int32Array(log.caseCount + this.added.cases);
    const processKey = log.caseAttributes.has(PROCESS_KEY) ? `mxml:${PROCESS_KEY}` : PROCESS_KEY;
    for (const { index, id } of log.cases()) {
      for (let copy = 0; copy < this.counts[index]; copy++) {
        indices[table.length] = index;
        table.writer(Keys.name).string(this.ids.get(index)?.[copy] ?? (copy === 0 ? id : `${id}#${copy + 1}`));
        if (withProcesses) table.writer(processKey).string(this.processes[index]);
        table.endRow();
      }
    }
    const expanded = this.added.cases === 0 ? log : log.selectCases(indices);
    return expanded.with({ caseAttributes: expanded.caseAttributes.withColumns(table.finish()) });
  }
}
