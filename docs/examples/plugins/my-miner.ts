import { type Context, EventLog, Miner, ProcessTree, Type } from 'sluice-pm/sdk';

@Miner({
  id: 'my-miner',
  summary: 'Discovers a choice between the most frequent variants.',
  examples: ['read example.xes | my-miner top=3'],
  inputs: { log: EventLog },
  outputs: { tree: ProcessTree },
  params: {
    top: Type.Integer({ minimum: 1, default: 5, description: 'How many variants the model allows.' }),
  },
})
export class MyMiner {
  run({ log, top }: { log: EventLog; top: number }, context: Context) {
    const paths: ProcessTree[] = [];
    for (const { activities } of log.variants().slice(0, top)) {
      context.checkpoint();
      paths.push(activities.length > 0 ? ProcessTree.of('sequence', activities) : ProcessTree.tau);
    }
    return { tree: paths.length > 0 ? ProcessTree.of('choice', paths) : ProcessTree.tau };
  }
}
