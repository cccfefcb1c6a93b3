import { type EventLog, formatValue, SluiceError } from 'sluice-pm/sdk';

const MOST_ACTIVITIES = 5000;

/** Refuses a log with over 5,000 activities: its activity column most likely holds ids, times or free text. */
export function requireFewActivities({ activities }: EventLog): void {
  if (activities.length <= MOST_ACTIVITIES) return;
  const examples = activities.slice(0, 2).map((name) => JSON.stringify(name.slice(0, 40)));
  throw new SluiceError(
    `The log has ${formatValue(activities.length)} activities, such as ${examples.join(' and ')}, and a miner takes ` +
      `${formatValue(MOST_ACTIVITIES)} at most. Is the activity column right?\n` +
      'Name another with read activity= or classify keys=, or keep fewer activities with filter-events.',
  );
}
