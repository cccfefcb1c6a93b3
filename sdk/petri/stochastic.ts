import { SluiceError } from '../plugin/errors.js';
import { PetriNet } from './petri-net.js';

/**
 * How long a transition takes, in seconds. The names and parameters are ProM's: `immediate`, `deterministic` (the
 * time), `uniform` (least, greatest), `normal` (mean, deviation), `exponential` (rate), `lognormal` (mean and
 * deviation of the logarithm), `gamma` and `weibull` (shape, scale), `histogram` and `gaussian_kernel` (samples).
 */
export interface Delay {
  readonly distribution: string;
  readonly parameters: readonly number[];
}

/** How likely a transition is to fire, and how long it takes. */
export interface Stochastic {
  /** Its share among the enabled transitions. */
  readonly weight: number;
  /** Kept for other tools; it changes nothing in Sluice. */
  readonly priority: number;
  readonly delay: Delay;
}

/** The stochastic data of a net, by transition id. */
export function stochasticMap(net: PetriNet): Map<string, Stochastic> {
  return new Map(net.transitions.flatMap(({ id, stochastic }) => (stochastic ? [[id, stochastic] as const] : [])));
}

/** The same net with this stochastic data, by transition id, and no other. */
export function withStochasticMap(net: PetriNet, map: ReadonlyMap<string, Stochastic>): PetriNet {
  const ids = new Set(net.transitions.map(({ id }) => id));
  for (const id of map.keys()) if (!ids.has(id)) throw new SluiceError(`The net has no transition "${id}".`);
  const transitions = net.transitions.map(({ id, label }) => ({ id, label, stochastic: map.get(id) }));
  return new PetriNet({ ...net.toJSON(), transitions });
}
