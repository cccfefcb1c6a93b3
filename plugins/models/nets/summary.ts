import { type PetriNet, Table, Tabular } from 'sluice-pm/sdk';

/** A net's size. */
export class NetSummary extends Tabular {
  static override readonly typeId: string = 'NetSummary';
  readonly places: number;
  readonly transitions: number;
  readonly silent: number;
  readonly arcs: number;
  /** The sum of the arcs' weights. */
  readonly weight: number;
  /** The tokens of the initial marking. */
  readonly tokens: number;

  constructor(net: PetriNet) {
    super();
    const arcs = net.arcs();
    this.places = net.places.length;
    this.transitions = net.transitions.length;
    this.silent = net.transitions.filter(({ label }) => label === null).length;
    this.arcs = arcs.length;
    this.weight = arcs.reduce((sum, { weight }) => sum + weight, 0);
    this.tokens = net.initial.reduce((sum, tokens) => sum + tokens, 0);
  }

  toTable(): Table<object> {
    return new Table([{ ...this }]);
  }
}
