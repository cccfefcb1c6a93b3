import { closedCases } from 'sluice-pm/experimental';
import { type Context, EventLog, Miner, oneOf, ProcessTree, Type } from 'sluice-pm/sdk';
import { requireFewActivities } from './activity-limit.js';
import { discoverTree, type Method } from './discover-tree.js';

@Miner({
  id: 'inductive-miner',
  title: 'Discover a sound process tree',
  summary: 'Discovers a sound process tree from a log.',
  keywords: ['IM', 'IMf', 'discovery'],
  description:
    'Without noise the tree replays every case of the log. With noise it leaves out rare behaviour wherever that ' +
    'reveals more structure; 0.2 is the usual choice. method=imf is the infrequent variant (IMf) as published, the ' +
    'baseline for a paper. The default differs from it in three ways, for a better F-score. It filters a sublog with ' +
    'a few empty traces before it seeks a cut. It lets a lone activity repeat once over noise² of its events are ' +
    'repeats (4% at noise 0.2, where IMf needs 57%). And where no cut applies, it breaks cases into rounds at their ' +
    'usual ends and starts before the rare ones count.',
  examples: [
    'read example.xes | inductive-miner',
    'read example.xes | inductive-miner noise=0.2',
    'read example.xes | inductive-miner noise=0.2 method=imf',
  ],
  references: [
    {
      authors: ['Leemans, Sander J. J.', 'Fahland, Dirk', 'van der Aalst, Wil M. P.'],
      title: 'Discovering Block-Structured Process Models from Event Logs Containing Infrequent Behaviour',
      year: 2013,
      conference: 'Business Process Management Workshops',
    },
    {
      authors: ['Leemans, Sander J. J.'],
      title: 'Robust Process Mining with Guarantees',
      year: 2017,
      school: 'Eindhoven University of Technology',
    },
  ],
  inputs: { log: EventLog },
  outputs: { tree: ProcessTree },
  params: {
    noise: Type.Number({ minimum: 0, maximum: 1, default: 0, description: 'How much rare behaviour to ignore.' }),
    method: oneOf(['tuned', 'imf'], {
      default: 'tuned',
      description: 'How noise is filtered: imf is the published algorithm. Without noise, both give the same tree.',
    }),
  },
})
export class InductiveMiner {
  run({ log: all, noise, method }: { log: EventLog; noise: number; method: Method }, context: Context) {
    const log = closedCases(all, context);
    requireFewActivities(log);
    return { tree: discoverTree(log, noise, context, method) };
  }
}
