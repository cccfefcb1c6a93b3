// The roundest number that parts the cases about as well as the best one: `amount > 5000`, not `amount >= 4937.33`.

/** A cut does about as well as the best if its log-likelihood is within this, which chance exceeds one time in 70. */
const TOLERANCE = 3;

export interface Observation {
  readonly value: number;
  /** 1 if the case has the outcome, else 0. */
  readonly hit: number;
}

const logLikelihood = (hits: number, size: number): number =>
  hits === 0 || hits === size ? 0 : hits * Math.log(hits / size) + (size - hits) * Math.log(1 - hits / size);

/** The comparison, such as `> 5000`, that selects the high values or the low ones. It is `undefined` if none raises the rate. */
export function roundThreshold(observations: readonly Observation[], side: 'high' | 'low'): string | undefined {
  const sorted = observations.toSorted((a, b) => a.value - b.value);
  const hitsBelow = [0];
  for (const { hit } of sorted) hitsBelow.push(hitsBelow[hitsBelow.length - 1] + hit);
  const size = sorted.length;
  const scoreAt = (below: number): number => {
    const hitsAbove = hitsBelow[size] - hitsBelow[below];
    const rise = hitsAbove * below - hitsBelow[below] * (size - below);
    if (!(side === 'high' ? rise > 0 : rise < 0)) return Number.NEGATIVE_INFINITY;
    return logLikelihood(hitsBelow[below], below) + logLikelihood(hitsAbove, size - below);
  };
  const cuts = [...sorted.keys()].filter((at) => at > 0 && sorted[at].value > sorted[at - 1].value);
  const best = cuts.reduce((most, at) => Math.max(most, scoreAt(at)), Number.NEGATIVE_INFINITY);
  if (best === Number.NEGATIVE_INFINITY) return undefined;
  const good = cuts.filter((at) => scoreAt(at) >= best - TOLERANCE).sort((a, b) => scoreAt(b) - scoreAt(a));
  const widest = Math.max(Math.abs(sorted[0].value), Math.abs(sorted[size - 1].value));
  for (let exponent = Math.ceil(Math.log10(widest)); exponent > -320; exponent--) {
    for (const digit of [5, 1]) {
      for (const at of good) {
        const comparison = between(sorted[at - 1].value, sorted[at].value, digit, exponent, side);
        if (comparison) return comparison;
      }
    }
  }
  return undefined;
}

/** A multiple of `digit` × 10^`exponent` that parts two neighbouring values, with the sign that does so. */
function between(
  below: number,
  above: number,
  digit: number,
  exponent: number,
  side: 'high' | 'low',
): string | undefined {
  // Through text, since 3 × 0.1 is not 0.3.
  const multiple = (count: number): number => Number(`${count * digit}e${exponent}`);
  const middle = (below + above) / 2 / multiple(1);
  const cut = [Math.round(middle), Math.floor(middle), Math.ceil(middle)]
    .map(multiple)
    .find((value) => value >= below && value <= above);
  if (cut === undefined) return undefined;
  const signs = side === 'high' ? ['>', '>='] : ['<=', '<'];
  return `${signs[Number(cut === above || (side === 'low' && cut > below))]} ${cut}`;
}
