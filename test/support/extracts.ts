import { logOf, seededRandom } from 'sluice-pm/sdk';

const DAY = 86_400_000;
const START = Date.UTC(2024, 0, 1);

/**
 * The log of a process as an analyst gets it. `steps` gets an order and gives its events, each as an activity, or as
 * `[activity, mean days after the one before, attributes]`. By its seed, an extract has times or only dates, is sorted by
 * start or by start and outcome, is whole or cut off at its end or at both ends, and is long or short.
 */
export function extract(seed, steps, shape = {}) {
  const random = seededRandom(seed);
  const pick = (...values) => values[Math.floor(random() * values.length)];
  const {
    cases = pick(150, 400, 900),
    days = pick(30, 120, 365),
    dateOnly = seed % 3 === 0,
    cut = ['none', 'end', 'both', 'end'][seed % 4],
  } = shape;
  const lead = cut === 'both' ? 20 : 0;
  const orders = Array.from({ length: cases }, () => {
    const day = random() * (days + lead) - lead;
    const order = {
      day,
      share: day / days,
      random,
      region: pick('north', 'south', 'west'),
      amount: Math.round(random() * 900_000) / 100,
    };
    let now = day;
    const events = steps(order).map((step, at) => {
      const [activity, wait = 1, attributes] = [step].flat();
      if (at > 0) now += typeof wait === 'function' ? wait() : -wait * Math.log(1 - random());
      const time = START + Math.round((dateOnly ? Math.floor(now) : now) * DAY);
      return {
        'concept:name': activity,
        'time:timestamp': new Date(time),
        'org:resource': pick('ann', 'bob', 'cy'),
        ...attributes,
      };
    });
    const isSeen = ({ 'time:timestamp': time }) => time >= START && (cut === 'none' || time < START + days * DAY);
    return { ...order, events: events.filter(isSeen), isOpen: !isSeen(events.at(-1)) };
  });
  const outcomeOf = ({ events }) => events.at(-1)['concept:name'];
  const kept = orders
    .filter(({ events }) => events.length > 0)
    .sort(
      (a, b) =>
        a.events[0]['time:timestamp'] - b.events[0]['time:timestamp'] || outcomeOf(a).localeCompare(outcomeOf(b)),
    );
  const log = logOf(kept.map(({ events }) => events)).edit({
    case(draft, { index }) {
      for (const key of ['region', 'amount']) draft.set(key, kept[index][key]);
    },
  });
  return Object.assign(log, { openFlags: kept.map(({ isOpen }) => isOpen) });
}

/** A process in which nothing goes with anything: a fifth is refused at once, and one in four of the rest later. */
export const steady = ({ random }) =>
  random() < 0.2
    ? ['Apply', 'Refuse']
    : ['Apply', 'Check', 'Review', ...(random() < 0.25 ? ['Refuse'] : ['Grant', 'Pay'])];
