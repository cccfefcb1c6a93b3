// One case's events in time.
import { counted, durationFormat, openMarks } from 'sluice-pm/experimental';
import { type Action, type Block, type EventLog, formatValue, type LogCase } from 'sluice-pm/sdk';

const MAX_SPANS = 500;

export const timelineAction = (label: string, id: string): Action => ({ label, step: 'case-timeline', args: { id } });

export function timeline(log: EventLog, { events, seconds, index }: LogCase): Block[] {
  const timed = events.filter(({ time }) => time);
  const drawn = timed.slice(0, MAX_SPANS);
  if (drawn.length === 0) return [];
  const lanes = [...new Set(drawn.map(({ activity }) => activity))];
  const spans = drawn.map(({ activity, start, time, resource }) => ({
    lane: lanes.indexOf(activity),
    from: Number(start),
    to: Number(time),
    tooltip: [activity, `${formatValue(time)} UTC`, resource].filter(Boolean).join('\n'),
  }));
  const extent = openMarks(log)?.flags[index]
    ? 'so far; the case is open'
    : `in ${formatValue(seconds, durationFormat(log.clock))}`;
  const caption = [
    `${counted(events.length, 'event')} ${extent}. Times are in UTC.`,
    timed.length < events.length && `${counted(events.length - timed.length, 'event has', 'events have')} no time.`,
    drawn.length < timed.length && `Only the first ${MAX_SPANS} are drawn.`,
    drawn.length < events.length && 'The table lists all.',
  ]
    .filter(Boolean)
    .join(' ');
  const series = [{ name: 'Events', spans }];
  return [{ kind: 'chart', title: 'Timeline', caption, chart: { type: 'spans', lanes, series } }];
}
