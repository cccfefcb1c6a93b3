// What makes a mined model wrong without any error: events that have no name, or two events for each activity.
import { Lookalikes } from 'sluice-pm/experimental';
import { type AttributeTable, type EventLog, Keys } from 'sluice-pm/sdk';

/** The first events tell, so that a large log costs no pass of its own. */
const LOOKED_AT = 2000;
const OPENING = /^(start|started|begin)$/i;
const CLOSING = /^(complete|completed|end|ended|finish|finished|stop)$/i;

export function hintsFor(log: EventLog): string[] {
  const events = Array.from({ length: Math.min(LOOKED_AT, log.eventCount) }, (_, index) => index);
  if (events.length === 0) return [];
  const isNamed = (event: number): boolean => log.activityKeys.some((key) => log.eventAttributes.attribute(event, key));
  if (!events.some(isNamed)) return [namingHint(log)];
  return lifecycleHint(log, events.length);
}

/** For a log that has just been read: activities that look the same, and count as two. */
export function lookalikeHint({ activities }: EventLog): string | undefined {
  const lookalikes = new Lookalikes();
  for (const name of activities) lookalikes.add(name);
  return lookalikes.warning(
    'activities',
    (name) => activities.includes(name),
    (names, look) => {
      const json = JSON.stringify(
        Object.fromEntries(names.filter((name) => name !== look).map((name) => [name, look])),
      );
      // As escapes, the unseen characters survive being copied, and no quote ends the argument.
      return `add: rename-activities names='${json.replace(/[^ -&(-~]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`)}'`;
    },
  );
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

function lifecycleHint({ eventAttributes, activityKeys }: EventLog, events: number): string[] {
  if (activityKeys.includes(Keys.lifecycle) || !eventAttributes.has(Keys.lifecycle)) return [];
  const doubled = firstDoubled(eventAttributes, activityKeys, events);
  if (doubled === undefined) return [];
  return [
    `"${doubled}" has one event for its start and one for its end, so it looks repeated. To make them one event, add "pair-lifecycle" before this step.`,
  ];
}

/** The first activity that is seen both to open and to close. */
function firstDoubled(table: AttributeTable, activityKeys: readonly string[], events: number): string | undefined {
  const [opened, closed] = [new Set<string>(), new Set<string>()];
  for (let event = 0; event < events; event++) {
    const transition = String(table.value(event, Keys.lifecycle));
    const names = OPENING.test(transition) ? opened : CLOSING.test(transition) ? closed : undefined;
    if (!names) continue;
    const name = activityKeys.map((key) => table.value(event, key)).join('+');
    names.add(name);
    if (opened.has(name) && closed.has(name)) return name;
  }
  return undefined;
}
