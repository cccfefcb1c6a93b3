import { type Context, EventLog, ReplayedLog, Transformer, Type } from 'sluice-pm/sdk';
import { fittingCases } from './filter-fitting.js';

@Transformer({
  id: 'filter-fitting',
  title: 'Keep fitting or deviating cases',
  summary: 'Keeps the cases that fit the model, by their alignments or their token replay.',
  keywords: ['deviating', 'conforming', 'non-compliant'],
  examples: ['read example.xes | inductive-miner noise=0.5 | align | filter-fitting keep=false | variants'],
  inputs: { replayed: ReplayedLog },
  outputs: { log: EventLog },
  params: { keep: Type.Boolean({ default: true, description: 'With false, it keeps all the other cases.' }) },
})
export class FilterFitting {
  run({ replayed, keep }: { replayed: ReplayedLog; keep: boolean }, context: Context) {
    const undecided = replayed.sum(({ fits }) => Number(fits === null));
    if (undecided > 0) context.warn(`Whether ${undecided} of the cases fit is unknown; they count as not fitting.`);
    return { log: fittingCases(replayed, keep) };
  }
}
