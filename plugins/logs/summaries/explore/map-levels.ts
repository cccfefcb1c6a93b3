// What the map's sliders choose from: where they start, and the activities and cells at each place of the first.
import type { EventLog, Monitor } from 'sluice-pm/sdk';
import { activityCounts, type Dfg, discoverDfg } from '../dfg.js';
import { fitMap, layMap, type MapCells } from '../fit-map.js';
import { mostWaiting, withPath } from '../most-waiting.js';
import { SCREEN } from '../pack-cells.js';
import { simplifyDfg } from '../simplify-dfg.js';

export const MOST_ACTIVITIES = 120;
/** Cells are given to the opening activities, or to this many. They move only when the slider passes such a number. */
const TIERS = [30, 60, MOST_ACTIVITIES];
/** A map opens with all of so few activities. Past them, it hides those with under one event in so many cases. */
const [FEW_ACTIVITIES, RARE] = [10, 25];
const [FEW_PATHS, MOST_PATHS] = [20, 400];

const known = new WeakMap<EventLog, MapLevels>();

/** It remembers its tiers, since a slider asks again at every move. */
export class MapLevels {
  readonly usual: { readonly percent: number; readonly count: number };
  private readonly tiers = new Map<number, { whole: Dfg; cells: MapCells }>();

  private constructor(private readonly log: EventLog) {
    this.usual = usualActivities(log);
  }

  static of(log: EventLog): MapLevels {
    const levels = known.get(log) ?? new MapLevels(log);
    known.set(log, levels);
    return levels;
  }

  /** The map of the `count` most frequent activities, with all its paths. */
  at(count: number, monitor: Monitor): { whole: Dfg; cells: MapCells } {
    const { log, tiers, usual } = this;
    const size = Math.min(log.activities.length, [usual.count, ...TIERS].find((each) => each >= count) ?? count);
    const tier = tiers.get(size) ?? placed(discoverDfg(log, size, monitor));
    tiers.set(size, tier);
    return count === size ? tier : { whole: discoverDfg(log, count, monitor), cells: tier.cells };
  }
}

/** A tier that can fit the window is placed to do so, for the paths that it opens with. */
function placed(whole: Dfg): { whole: Dfg; cells: MapCells } {
  if (whole.activities.size > SCREEN.activities) return { whole, cells: layMap(whole) };
  return { whole, cells: fitMap(withPath(withShareOfPaths(whole, usualPaths(whole)), mostWaiting(whole)), SCREEN) };
}

/** In a log of thousands of activities, even the slider's one percent would be too many. */
function usualActivities(log: EventLog): { percent: number; count: number } {
  const all = log.activities.length;
  const common = activityCounts(log).filter((events) => events * RARE >= log.caseCount).length;
  const most = Math.min(all, SCREEN.activities, Math.max(FEW_ACTIVITIES, common));
  const percent = Math.max(1, Math.floor((100 * most) / all));
  return { percent, count: Math.min(most, Math.ceil((all * percent) / 100)) };
}

export function usualPaths({ activities, edges: { length } }: Dfg): number {
  return length <= FEW_PATHS ? 100 : Math.floor((100 * activities.size * 0.8) / length);
}

export function withShareOfPaths(dfg: Dfg, percent: number): Dfg {
  return simplifyDfg(dfg, Math.min(MOST_PATHS, Math.ceil((dfg.edges.length * percent) / 100)));
}
