import { type Context, EventLog, ReplayedLog, Transformer, Type } from 'sluice-pm/sdk';
import { annotatedLog, fittingCases } from './diagnostics.js';

const ports = { inputs: { replayed: ReplayedLog }, outputs: { log: EventLog } };

@Transformer({
  id: 'filter-fitting',
  summary: 'Keeps the cases that fit the model, by their alignments or their token replay.',
  examples: ['read example.xes | inductive-miner noise=0.5 | align | filter-fitting keep=false | variants'],
  ...ports,
  params: { keep: Type.Boolean({ default: true, description: 'With false, it keeps all the other cases.' }) },
})
export class FilterFitting {
  run({ replayed, keep }: { replayed: ReplayedLog; keep: boolean }, context: Context) {
    const undecided = replayed.sum(({ fits }) => Number(fits === null));
    if (undecided > 0) context.warn(`Whether ${undecided} of the cases fit is unknown; they count as not fitting.`);
    return { log: fittingCases(replayed, keep) };
  }
}

@Transformer({
  id: 'annotate-log',
  summary: "Copies each case's diagnosis into the log, as attributes of the case.",
  examples: ['read example.xes | inductive-miner noise=0.2 | align | annotate-log | write checked.xes'],
  ...ports,
  params: {
    prefix: Type.String({ default: 'conformance_', description: 'What the key of each new attribute starts with.' }),
  },
})
export class AnnotateLog {
  run({ replayed, prefix }: { replayed: ReplayedLog; prefix: string }) {
    return { log: annotatedLog(replayed, prefix) };
  }
}
