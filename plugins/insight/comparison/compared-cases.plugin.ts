import { EventLog, oneOf, SluiceError, Transformer } from 'sluice-pm/sdk';
import { Comparison } from './comparison.js';

@Transformer({
  id: 'compared-cases',
  title: 'Take one side of a comparison',
  summary: 'Gives the cases of one of the two groups of a comparison, as a log.',
  keywords: ['group', 'side', 'cohort', 'drill down'],
  examples: ['read example.xes | compare-logs by=channel values=partner | compared-cases group=B | variants'],
  inputs: { comparison: Comparison },
  outputs: { log: EventLog },
  params: { group: oneOf(['A', 'B'], { default: 'A', description: 'The first group or the second.' }) },
})
export class ComparedCases {
  run({ comparison: { members }, group }: { comparison: Comparison; group: 'A' | 'B' }) {
    if (!members) throw new SluiceError('This comparison was stored without its cases.\nRun compare-logs again.');
    const { log, indices } = members[group === 'A' ? 0 : 1];
    return { log: indices.length === log.caseCount ? log : log.selectCases(indices) };
  }
}
