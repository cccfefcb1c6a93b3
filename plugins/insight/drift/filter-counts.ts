// How many cases the filters that a drift's view offers will keep. They act on the whole log, not on the compared cases.
import { discoverDfg } from 'sluice-pm/plugins/logs';
import type { EventLog } from 'sluice-pm/sdk';

/** `null` stands for the start or the end of a case. */
export interface Path {
  readonly from: string | null;
  readonly to: string | null;
}

export interface FilterCounts {
  readonly all: number;
  /** By `pathKey`, the cases that take a path. */
  readonly onPath: ReadonlyMap<string, number>;
  /** By the time of a change, the cases that start then or later. */
  readonly since: ReadonlyMap<number, number>;
}

export const pathKey = ({ from, to }: Path): string => JSON.stringify([from, to]);

export function filterCounts(
  log: EventLog,
  starts: Float64Array,
  changes: readonly { readonly time: Date | null }[],
  paths: readonly Path[],
): FilterCounts {
  const casesOn = ({ from, to }: Path): number | undefined => {
    const dfg = discoverDfg(log);
    if (from === null) return dfg.starts.get(to ?? '');
    return to === null ? dfg.ends.get(from) : dfg.edges.find((edge) => edge.from === from && edge.to === to)?.cases;
  };
  const casesSince = (time: number): number => starts.reduce((sum, start) => sum + Number(start >= time), 0);
  const times = changes.flatMap(({ time }) => time?.getTime() ?? []);
  return {
    all: log.caseCount,
    onPath: new Map(paths.map((path) => [pathKey(path), casesOn(path) ?? 0])),
    since: new Map(times.map((time) => [time, casesSince(time)])),
  };
}
