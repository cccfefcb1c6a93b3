import { closedCases } from 'sluice-pm/experimental';
import { type Context, EventLog, Miner, PetriNet } from 'sluice-pm/sdk';
import { discoverAlphaNet } from './alpha.js';

@Miner({
  id: 'alpha-miner',
  title: 'Discover a net by alpha rules',
  summary: 'Discovers a Petri net with the classic alpha algorithm.',
  keywords: ['footprint', 'discovery'],
  description:
    'It takes every case at face value and cannot see loops of one or two activities, so on real logs the net is seldom sound.',
  examples: ['read example.xes | filter-variants top=3 | alpha-miner'],
  references: [
    {
      authors: ['van der Aalst, Wil M. P.', 'Weijters, Ton', 'Maruster, Laura'],
      title: 'Workflow Mining: Discovering Process Models from Event Logs',
      year: 2004,
      journal: 'IEEE Transactions on Knowledge and Data Engineering',
    },
  ],
  inputs: { log: EventLog },
  outputs: { net: PetriNet },
})
export class AlphaMiner {
  run({ log: all }: { log: EventLog }, context: Context) {
    const log = closedCases(all, context);
    const net = discoverAlphaNet(log, context);
    const loose = net.transitions.filter(({ inputs, outputs }) => inputs.length === 0 || outputs.length === 0);
    if (loose.length > 0) {
      context.warn(
        `No place comes before or after ${loose.length} of the activities, such as "${loose[0].label}". The inductive-miner handles short loops and noise.`,
      );
    }
    return { net };
  }
}
