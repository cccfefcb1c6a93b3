// Gives two process executions the same key only if they are the same but for the names of their events and objects.
import { createHash } from 'node:crypto';
import type { Monitor } from 'sluice-pm/sdk';

/** An execution's objects, each with its type and its events in order, and the activity of each event. */
export interface Shape {
  readonly objects: readonly { readonly type: number; readonly events: readonly number[] }[];
  readonly activities: readonly number[];
}

/**
 * Objects are told apart by their events and events by their objects, until that tells no more (colour refinement).
 * Of objects that are still alike, one is singled out, and so on. The key spells the execution in the resulting order.
 */
export function shapeKey({ objects, activities }: Shape, monitor: Monitor): string {
  const uses = activities.map((): [object: number, position: number][] => []);
  for (const [object, { events }] of objects.entries())
    for (const [position, event] of events.entries()) uses[event].push([object, position]);
  const refined = (start: number[]): number[] => {
    for (let colours = start; ; ) {
      monitor.checkpoint();
      const ofEvents = ranks(
        uses.map(
          (own, event) =>
            `${activities[event]}:${own.map(([object, position]) => `${colours[object]}.${position}`).sort()}`,
        ),
      );
      const next = ranks(
        objects.map(({ events }, object) => `${colours[object]}:${events.map((event) => ofEvents[event])}`),
      );
      if (new Set(next).size === new Set(colours).size) return next;
      colours = next;
    }
  };
  // Objects that share all their shared events can be swapped freely, so they need not be singled out one by one.
  const company = objects.map(({ events }) => String(events.filter((event) => uses[event].length > 1)));
  let colours = refined(objects.map(({ type }) => type));
  for (;;) {
    const order = [...objects.keys()].sort((a, b) => colours[a] - colours[b]);
    const chosen = order.find(
      (object, at) => colours[order[at + 1]] === colours[object] && company[order[at + 1]] !== company[object],
    );
    if (chosen === undefined) {
      const numbers = new Map<number, number>();
      const spelt = (event: number) =>
        `${activities[event]}#${numbers.get(event) ?? numbers.set(event, numbers.size).size - 1}`;
      const text = order.map((object) => `${objects[object].type}:${objects[object].events.map(spelt)}`).join(' ');
      return createHash('sha256').update(text).digest('base64');
    }
    const before = colours;
    colours = refined(
      before.map((colour, object) => (colour === before[chosen] && company[object] === company[chosen] ? -1 : colour)),
    );
  }
}

/** Each text's position among the distinct texts, sorted. */
function ranks(texts: readonly string[]): number[] {
  const positions = new Map([...new Set(texts)].sort().map((text, position) => [text, position]));
  return texts.map((text) => positions.get(text) as number);
}
