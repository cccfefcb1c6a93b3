import { isDeepStrictEqual } from 'node:util';
import { withHints } from 'sluice-pm/experimental';
import { EventLog, Transformer, Type } from 'sluice-pm/sdk';
import { VARIANT_HINTS } from './filter-forms.js';
import { frequentVariants } from './filter-variants.js';

@Transformer({
  id: 'filter-variants',
  title: 'Keep the most common variants',
  summary: 'Keeps the cases of the most frequent variants.',
  keywords: ['frequent', 'Pareto', 'top', 'happy path', 'mainstream', 'remove rare', 'noise'],
  description:
    'With both limits, the tighter one counts. With neither, and no sequence, the coverage is 80. Cases keep their order.',
  examples: ['read example.xes | filter-variants coverage=80', 'read example.xes | filter-variants top=3 keep=false'],
  inputs: { log: EventLog },
  outputs: { log: EventLog },
  params: withHints(
    {
      coverage: Type.Optional(
        Type.Number({
          minimum: 0,
          maximum: 100,
          description: 'Take variants until they hold at least this percentage of the cases.',
        }),
      ),
      top: Type.Optional(Type.Integer({ minimum: 0, description: 'Take at most this many variants.' })),
      keep: Type.Boolean({ default: true, description: 'With false, keep the other cases instead.' }),
      sequence: Type.Optional(
        Type.Array(Type.String(), {
          suggest: 'activity',
          description: 'Take the variant with exactly these activities.',
        }),
      ),
    },
    VARIANT_HINTS,
  ),
})
export class FilterVariants {
  run({
    log,
    coverage,
    top,
    keep,
    sequence,
  }: {
    log: EventLog;
    coverage?: number;
    top?: number;
    keep: boolean;
    sequence?: string[];
  }) {
    const frequent = frequentVariants(log, coverage ?? (top === undefined && !sequence ? 80 : 100), top);
    const taken = new Set(
      frequent.filter(({ activities }) => !sequence || isDeepStrictEqual([...activities], [...sequence])),
    );
    const variants = log.variants().filter((variant) => taken.has(variant) === keep);
    return { log: log.selectCases(Int32Array.from(variants.flatMap(({ caseIndices }) => caseIndices)).sort()) };
  }
}
