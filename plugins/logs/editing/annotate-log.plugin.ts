import { EventLog, ReplayedLog, Transformer, Type } from 'sluice-pm/sdk';
import { annotatedLog } from './annotate-log.js';

@Transformer({
  id: 'annotate-log',
  summary: "Copies each case's diagnosis into the log, as attributes of the case.",
  keywords: ['enrich', 'deviation'],
  examples: ['read example.xes | inductive-miner noise=0.2 | align | annotate-log | write checked.xes'],
  inputs: { replayed: ReplayedLog },
  outputs: { log: EventLog },
  params: {
    prefix: Type.String({ default: 'conformance_', description: 'What the key of each new attribute starts with.' }),
  },
})
export class AnnotateLog {
  run({ replayed, prefix }: { replayed: ReplayedLog; prefix: string }) {
    return { log: annotatedLog(replayed, prefix) };
  }
}
