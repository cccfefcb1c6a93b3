import { type Context, EventLog, Miner, ProcessTree, Type } from 'sluice-pm/sdk';
import { discoverTree } from './discover-tree.js';

@Miner({
  id: 'inductive-miner',
  summary: 'Discovers a sound process tree from a log.',
  keywords: ['IM', 'IMf', 'discovery'],
  description:
    'Without noise the tree replays every case of the log. With noise it is the infrequent variant (IMf), ' +
    'which leaves out rare behaviour wherever that reveals more structure; 0.2 is the usual choice.',
  examples: ['read example.xes | inductive-miner', 'read example.xes | inductive-miner noise=0.2'],
  inputs: { log: EventLog },
  outputs: { tree: ProcessTree },
  params: {
    noise: Type.Number({ minimum: 0, maximum: 1, default: 0, description: 'How much rare behaviour to ignore.' }),
  },
})
export class InductiveMiner {
  run({ log, noise }: { log: EventLog; noise: number }, context: Context) {
    return { tree: discoverTree(log, noise, context) };
  }
}
