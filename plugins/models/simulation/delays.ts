// Draws from distributions, and fits them. Normal: Box and Muller (1958). Gamma: Marsaglia and Tsang (2000).
import { type Delay, SluiceError } from 'sluice-pm/sdk';

type Random = () => number;
type Sampler = readonly [parameters: number, sample: (values: readonly number[], random: Random) => number];

const exponential = (random: Random) => -Math.log(1 - random());
const normal = (random: Random) => Math.sqrt(2 * exponential(random)) * Math.cos(2 * Math.PI * random());
const anyOf: Sampler = [1, (samples, random) => samples[Math.floor(random() * samples.length)]];

function gamma(shape: number, random: Random): number {
  if (!(shape > 0)) return Number.NaN;
  if (shape < 1) return gamma(shape + 1, random) * random() ** (1 / shape);
  for (const d = shape - 1 / 3; ; ) {
    const x = normal(random);
    const v = (1 + x / Math.sqrt(9 * d)) ** 3;
    if (v > 0 && -exponential(random) < (x * x) / 2 + d - d * v + d * Math.log(v)) return d * v;
  }
}

const SAMPLERS = new Map<string, Sampler>([
  ['immediate', [0, () => 0]],
  ['deterministic', [1, ([time]) => time]],
  ['uniform', [2, ([least, greatest], random) => least + (greatest - least) * random()]],
  ['normal', [2, ([mean, deviation], random) => mean + deviation * normal(random)]],
  ['exponential', [1, ([rate], random) => exponential(random) / rate]],
  ['lognormal', [2, ([mean, deviation], random) => Math.exp(mean + deviation * normal(random))]],
  ['gamma', [2, ([shape, scale], random) => gamma(shape, random) * scale]],
  ['weibull', [2, ([shape, scale], random) => exponential(random) ** (1 / shape) * scale]],
  ['histogram', anyOf],
  ['gaussian_kernel', anyOf],
]);

/** A random delay in seconds, never below 0. It throws for a distribution that it does not know. */
export function sampleDelay({ distribution, parameters }: Delay, random: Random): number {
  const sampler = SAMPLERS.get(distribution);
  const fits = sampler && (sampler[0] === 2 ? parameters.length === 2 : parameters.length >= sampler[0]);
  const seconds = fits ? sampler[1](parameters, random) : Number.NaN;
  if (Number.isFinite(seconds)) return Math.max(0, seconds);
  throw new SluiceError(
    `No time can be drawn from the distribution ${distribution}(${parameters.join(', ')}).\nAdd delays=false, or run estimate-stochastic.`,
  );
}

/** The exponential, uniform, normal or lognormal distribution under which these seconds are most likely. */
export function fitDelay(seconds: readonly number[]): Delay {
  const [least, greatest] = [Math.min, Math.max].map((pick) => seconds.reduce((a, b) => pick(a, b), seconds[0] ?? 0));
  if (greatest === 0) return { distribution: 'immediate', parameters: [] };
  if (least === greatest) return { distribution: 'deterministic', parameters: [least] };
  const [mean, deviation] = moments(seconds);
  const [logMean, logDeviation] = moments(seconds.map(Math.log));
  const spread = (sigma: number) => Math.log(sigma) + Math.log(2 * Math.PI * Math.E) / 2;
  // Each with its mean negative log-likelihood at the best parameters.
  const candidates: [number, string, number[]][] = [
    [Math.log(mean) + 1, 'exponential', [1 / mean]],
    [Math.log(greatest - least), 'uniform', [least, greatest]],
    [spread(deviation), 'normal', [mean, deviation]],
    [least > 0 ? spread(logDeviation) + logMean : Number.POSITIVE_INFINITY, 'lognormal', [logMean, logDeviation]],
  ];
  const [, distribution, parameters] = candidates.reduce((a, b) => (b[0] < a[0] ? b : a));
  return { distribution, parameters };
}

function moments(values: readonly number[]): [mean: number, deviation: number] {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return [mean, Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length)];
}
