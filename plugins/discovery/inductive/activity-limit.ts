import { type EventLog, formatValue, SluiceError } from 'sluice-pm/sdk';

const MOST_ACTIVITIES = 5000;
/** The limit where the activities follow each other in many ways: the search for cuts then grows with their cube. */
const MOST_TANGLED_ACTIVITIES = 1000;
const TANGLED_FROM = 4;

/** Whether the log has over `most` activities, and these have on average over four different successors. */
export function isLargeTangle(log: EventLog, most: number): boolean {
  const size = log.activities.length;
  if (size <= most) return false;
  const pairs = new Set<number>();
  return log.variants().some(({ codes }) => {
    for (let at = 1; at < codes.length; at++) pairs.add(codes[at - 1] * size + codes[at]);
    return pairs.size > TANGLED_FROM * size;
  });
}

/** Refuses a log with so many activities that its activity column most likely holds ids, times or free text. */
export function requireFewActivities(log: EventLog): void {
  const { activities } = log;
  if (activities.length <= MOST_ACTIVITIES && !isLargeTangle(log, MOST_TANGLED_ACTIVITIES)) return;
  const examples = activities.slice(0, 2).map((name) => JSON.stringify(name.slice(0, 40)));
  throw new SluiceError(
    `The log has ${formatValue(activities.length)} activities, such as ${examples.join(' and ')}, and a miner takes ` +
      `${formatValue(MOST_ACTIVITIES)} at most, or ${formatValue(MOST_TANGLED_ACTIVITIES)} if they follow each other in many ways. ` +
      `Is the activity column right?\n` +
      'Name another with read activity= or classify keys=, or keep fewer activities with filter-events.',
  );
}
