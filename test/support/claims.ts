import { logOf, seededRandom } from 'sluice-pm/sdk';

/**
 * Claims with random attributes, one an hour. `steps` gets a claim and gives its events, each as an activity or as
 * `[activity, hours after the one before]`. Every event has a random clerk, and that of the second is `claim.clerk`.
 */
export function claims(count, seed, steps) {
  const random = seededRandom(seed);
  const pick = (...values) => values[Math.floor(random() * values.length)];
  const all = Array.from({ length: count }, (_, index) => ({
    index,
    random,
    channel: pick('web', 'post', 'phone'),
    region: pick('north', 'south'),
    amount: Math.floor(random() * 1000),
    clerk: pick('ann', 'bob', 'cy'),
  }));
  const cases = all.map((claim) => {
    let hours = claim.index;
    return steps(claim).map((step, at) => {
      const [activity, wait = 1 + random()] = [step].flat();
      hours += at === 0 ? 0 : wait;
      return {
        'concept:name': activity,
        'time:timestamp': new Date(Date.UTC(2024, 0, 1) + Math.round(hours * 3_600_000)),
        'org:resource': at === 1 ? claim.clerk : pick('ann', 'bob', 'cy'),
      };
    });
  });
  return logOf(cases).edit({
    case(draft, { index }) {
      for (const key of ['channel', 'region', 'amount']) draft.set(key, all[index][key]);
    },
  });
}
