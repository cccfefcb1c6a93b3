// Causal nets: van der Aalst, Adriansyah and van Dongen, "Causal nets: a modeling language tailored towards process
// discovery" (2011).
import { NetBuilder, type PetriNet, reduceNet } from 'sluice-pm/sdk';

/** Nodes that an activity waits for together, or sets off together. */
export interface Binding {
  /** Indices into the net's `nodes`, ascending. */
  readonly nodes: readonly number[];
  /** How many events it explains. */
  readonly count: number;
}

/** An activity with its joins and splits. Each time it occurs, it uses one binding of each list. */
export interface CausalNode {
  /** `null` for the start and the end. */
  readonly activity: string | null;
  readonly count: number;
  readonly inputs: readonly Binding[];
  readonly outputs: readonly Binding[];
}

/** One node causes another. */
export interface CausalArc {
  readonly from: number;
  readonly to: number;
  readonly count: number;
  /** From -1 to 1: how sure it is that the one causes the other. */
  readonly dependency: number;
}

/** Activities, what causes them, and which causes go together. The first node is the start, and the last the end. */
export class CausalNet {
  static readonly typeId: string = 'CausalNet';

  constructor(
    readonly nodes: readonly CausalNode[],
    readonly arcs: readonly CausalArc[],
  ) {}
}

/** A net whose complete runs are those of the causal net. It chooses bindings blindly, so it need not be sound. */
export function causalNetToPetriNet({ nodes, arcs }: CausalNet): PetriNet {
  const net = new NetBuilder();
  const [source, sink] = [net.addPlace('source'), net.addPlace('sink')];
  for (const { from, to } of arcs) net.addPlace(`p${from}_${to}`);
  for (const [node, { activity, inputs, outputs }] of nodes.entries()) {
    const before = node === 0 ? source : net.addPlace(`in${node}`);
    const after = node === nodes.length - 1 ? sink : net.addPlace(`out${node}`);
    net.connect([before], activity, [after]);
    for (const binding of inputs)
      net.connect(
        binding.nodes.map((from) => `p${from}_${node}`),
        null,
        [before],
      );
    for (const binding of outputs)
      net.connect(
        [after],
        null,
        binding.nodes.map((to) => `p${node}_${to}`),
      );
  }
  return reduceNet(net.markInitial(source).markFinal(sink).build());
}
