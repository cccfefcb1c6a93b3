import { didYouMean, EventLog, oneOf, Transformer, Type, UsageError } from 'sluice-pm/sdk';
import { Alignments } from './alignments.js';

const KINDS = { skipped: ['model'], inserted: ['log'], either: ['model', 'log'] };

@Transformer({
  id: 'filter-deviating',
  title: 'Keep cases deviating at one activity',
  summary: 'Keeps the cases that deviate at one activity.',
  keywords: ['skipped', 'inserted', 'deviation'],
  examples: ["read example.xes | inductive-miner noise=0.5 | align | filter-deviating 'Ship goods'"],
  inputs: { alignments: Alignments },
  outputs: { log: EventLog },
  params: {
    activity: Type.String({ description: 'The activity.' }),
    move: oneOf(['either', 'skipped', 'inserted'], { default: 'either', description: 'How they deviate there.' }),
  },
})
export class FilterDeviating {
  run({ alignments, activity, move }: { alignments: Alignments; activity: string; move: keyof typeof KINDS }) {
    const { log, net } = alignments;
    const known = [...log.activities, ...net.transitions.flatMap(({ label }) => label ?? [])];
    if (!known.includes(activity))
      throw new UsageError(`Neither the log nor the model has "${activity}".${didYouMean(activity, known)}`);
    const deviating = alignments
      .traces()
      .filter((trace) =>
        alignments.moves(trace).some((each) => each.activity === activity && KINDS[move].includes(each.kind)),
      );
    return { log: log.selectCases(Int32Array.from(deviating.flatMap(({ variant }) => variant.caseIndices)).sort()) };
  }
}
