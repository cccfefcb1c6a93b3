import { didYouMean, EventLog, type Move, oneOf, Transformer, Type, UsageError } from 'sluice-pm/sdk';
import { Alignments } from './alignments.js';

const KINDS = { skipped: ['model'], inserted: ['log'], either: ['model', 'log'] };

type Args = { alignments: Alignments; activity: string; move: keyof typeof KINDS; transitions?: number[] };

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
    transitions: Type.Optional(
      Type.Array(Type.Integer({ minimum: 0 }), {
        description: 'Where the model has the activity several times: only skips at these transitions count, from 0.',
      }),
    ),
  },
})
export class FilterDeviating {
  run({ alignments, activity, move, transitions }: Args) {
    const { log, net } = alignments;
    const known = [...log.activities, ...net.transitions.flatMap(({ label }) => label ?? [])];
    if (!known.includes(activity))
      throw new UsageError(`Neither the log nor the model has "${activity}".${didYouMean(activity, known)}`);
    const stray = transitions?.find((index) => net.transitions[index]?.label !== activity);
    if (stray !== undefined)
      throw new UsageError(
        `Transition ${stray} of the model is not "${activity}".\nLeave out transitions= to take all that are.`,
      );
    const isWanted = ({ kind, activity: own, transition }: Move): boolean =>
      own === activity &&
      KINDS[move].includes(kind) &&
      (!transition || !transitions || transitions.includes(transition.index));
    const deviating = alignments.traces().filter((trace) => alignments.moves(trace).some(isWanted));
    return { log: log.selectCases(Int32Array.from(deviating.flatMap(({ variant }) => variant.caseIndices)).sort()) };
  }
}
