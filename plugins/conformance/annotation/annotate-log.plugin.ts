import { Alignments } from 'sluice-pm/plugins/alignments';
import { type Context, EventLog, ReplayedLog, Transformer, Type, UsageError } from 'sluice-pm/sdk';
import { annotatedLog } from './annotate-log.js';
import { annotateMoves } from './annotate-moves.js';

@Transformer({
  id: 'annotate-log',
  title: 'Mark deviations in the log',
  summary: "Copies each case's diagnosis into the log, as attributes of the case and, on request, of its events.",
  keywords: ['enrich', 'deviation'],
  examples: [
    'read example.xes | inductive-miner noise=0.2 | align | annotate-log | write checked.xes',
    'read example.xes | inductive-miner noise=0.2 | align | annotate-log moves=true | show-case id=order-1001',
  ],
  inputs: { replayed: ReplayedLog },
  outputs: { log: EventLog },
  params: {
    prefix: Type.String({ default: 'conformance_', description: 'What the key of each new attribute starts with.' }),
    moves: Type.Boolean({
      default: false,
      description:
        'Also marks each event with its move in the alignment, sync or log, and with what was skipped before it.',
    }),
  },
})
export class AnnotateLog {
  run({ replayed, prefix, moves }: { replayed: ReplayedLog; prefix: string; moves: boolean }, context: Context) {
    const log = annotatedLog(replayed, prefix);
    if (!moves) return { log };
    if (!(replayed instanceof Alignments))
      throw new UsageError('Only alignments have moves. Put align before this step.');
    return { log: annotateMoves(log, replayed, prefix, context) };
  }
}
