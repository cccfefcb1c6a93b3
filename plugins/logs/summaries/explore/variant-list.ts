import { listedVariants } from 'sluice-pm/experimental';
import type { Block, EventLog } from 'sluice-pm/sdk';
import { keepOrRemove } from '../map-actions.js';
import { variantTable } from '../variants.js';
import { timelineAction } from './timeline.js';

export function variantList(log: EventLog): Block {
  const { count, caption } = listedVariants(log);
  const variants = log.variants().slice(0, count);
  const rowActions = variants.map(({ activities, cases, caseIndices }) => {
    const filter = { step: 'filter-variants', args: { sequence: activities }, cases };
    return [
      ...keepOrRemove('the cases of this variant', filter, log.caseCount),
      timelineAction('Show its first case', log.caseAt(caseIndices[0]).id),
    ];
  });
  return { kind: 'table', caption, table: variantTable(variants, log.caseCount), rowActions };
}
