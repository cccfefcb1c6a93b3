import { Analyser, Display, EventLog, Transformer, Type, View } from 'sluice-pm/sdk';
import { frequentVariants, listVariants, Variants, variantTable } from './variants.js';

@Analyser({
  id: 'variants',
  summary: 'Lists the distinct sequences of activities, most frequent first.',
  examples: ['read example.xes | variants'],
  inputs: { log: EventLog },
  outputs: { variants: Variants },
})
export class ListVariants {
  run({ log }: { log: EventLog }) {
    return { variants: listVariants(log) };
  }
}

@View({ id: 'variants-view', summary: 'Shows variants with their shares.', inputs: { variants: Variants } })
export class VariantsView {
  run({ variants }: { variants: Variants }) {
    const total = variants.rows.reduce((sum, { cases }) => sum + cases, 0);
    return { view: new Display('Variants', [{ kind: 'table', table: variantTable(variants.rows, total) }]) };
  }
}

@Transformer({
  id: 'filter-variants',
  summary: 'Keeps the cases of the most frequent variants.',
  description: 'With both limits, the tighter one counts. With neither, the coverage is 80. Cases keep their order.',
  examples: ['read example.xes | filter-variants coverage=80', 'read example.xes | filter-variants top=3 keep=false'],
  inputs: { log: EventLog },
  outputs: { log: EventLog },
  params: {
    coverage: Type.Optional(
      Type.Number({
        minimum: 0,
        maximum: 100,
        description: 'Take variants until they hold at least this percentage of the cases.',
      }),
    ),
    top: Type.Optional(Type.Integer({ minimum: 0, description: 'Take at most this many variants.' })),
    keep: Type.Boolean({ default: true, description: 'With false, keep the other cases instead.' }),
  },
})
export class FilterVariants {
  run({ log, coverage, top, keep }: { log: EventLog; coverage?: number; top?: number; keep: boolean }) {
    const frequent = frequentVariants(log, coverage ?? (top === undefined ? 80 : 100), top);
    const variants = keep ? frequent : log.variants().slice(frequent.length);
    return { log: log.selectCases(Int32Array.from(variants.flatMap(({ caseIndices }) => caseIndices)).sort()) };
  }
}
