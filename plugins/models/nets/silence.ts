import { didYouMean, NetBuilder, type PetriNet } from 'sluice-pm/sdk';

/** The net with these labels silent. A `*` at the end of one stands for any rest. `warn` hears of one that is unused. */
export function silenceLabels(net: PetriNet, silent: readonly string[], warn: (message: string) => void): PetriNet {
  if (silent.length === 0) return net;
  const builder = new NetBuilder(net);
  const labels = net.transitions.flatMap(({ label }) => label ?? []);
  for (const name of silent) {
    const matches = net.transitions.filter(
      ({ label }) => label === name || (name.endsWith('*') && label?.startsWith(name.slice(0, -1))),
    );
    for (const { id } of matches) builder.relabel(id, null);
    if (matches.length === 0) warn(`No transition has the label "${name}".${didYouMean(name, labels)}`);
  }
  return builder.build();
}
