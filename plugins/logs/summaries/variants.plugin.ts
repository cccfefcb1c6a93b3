import { Analyser, Display, EventLog, View } from 'sluice-pm/sdk';
import { listVariants, Variants, variantTable } from './variants.js';

@Analyser({
  id: 'variants',
  title: 'List the paths that cases take',
  summary: 'Lists the distinct sequences of activities, most frequent first.',
  keywords: ['paths', 'traces', 'sequences', 'happy path', 'most common path', 'routes'],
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
