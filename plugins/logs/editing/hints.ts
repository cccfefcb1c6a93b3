// What makes a mined model wrong without any error: events that have no name, or two events for each activity.
import { type EventLog, Keys } from 'sluice-pm/sdk';

/** The first events tell, so that a large log costs no pass of its own. */
const LOOKED_AT = 2000;
const OPENING = /^(start|started|begin)$/i;
const CLOSING = /^(complete|completed|end|ended|finish|finished|stop)$/i;

export function hintsFor(log: EventLog): string[] {
  const events = Array.from({ length: Math.min(LOOKED_AT, log.eventCount) }, (_, index) => index);
  if (events.length === 0) return [];
  const isNamed = (event: number): boolean => log.activityKeys.some((key) => log.eventAttributes.attribute(event, key));
  return events.some(isNamed) ? lifecycleHint(log, events) : [namingHint(log)];
}

function namingHint({ header, eventAttributes, activityKeys }: EventLog): string {
  const problem = `The events have no "${activityKeys.join('" or "')}", so they all count as one activity.`;
  const keys = eventAttributes.attributes(0).flatMap(({ key, type }) => (type === 'string' ? [key] : []));
  const declared = header.classifiers.find(
    (classifier) => classifier.scope === 'event' && classifier.keys.some((key) => keys.includes(key)),
  );
  if (declared)
    return `${problem} The log declares a classifier: add "classify name='${declared.name}'" before this step.`;
  return `${problem} Add "classify keys=KEY" before this step${keys.length > 0 ? `, with one of: ${keys.join(', ')}` : ''}.`;
}

function lifecycleHint({ eventAttributes, activityKeys }: EventLog, events: readonly number[]): string[] {
  if (activityKeys.includes(Keys.lifecycle)) return [];
  const namesWith = (transition: RegExp): string[] =>
    events
      .filter((event) => transition.test(String(eventAttributes.value(event, Keys.lifecycle))))
      .map((event) => activityKeys.map((key) => eventAttributes.value(event, key)).join('+'));
  const closed = new Set(namesWith(CLOSING));
  const doubled = namesWith(OPENING).find((name) => closed.has(name));
  if (doubled === undefined) return [];
  return [
    `"${doubled}" has one event for its start and one for its end, so it looks repeated. To make them one event, add "pair-lifecycle" before this step.`,
  ];
}
