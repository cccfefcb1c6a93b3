import {
  Analyser,
  type Block,
  type Context,
  Cost,
  Display,
  EventLog,
  requireAttribute,
  Table,
  Type,
  View,
} from 'sluice-pm/sdk';
import { type CostSum, Costs, sumCosts } from './costs.js';

@Analyser({
  id: 'costs',
  title: 'Add up the costs',
  summary: 'Sums costs by activity, driver and type.',
  keywords: ['money', 'price', 'expensive', 'spend', 'how much'],
  description:
    'An event costs its total, or else the sum of its amounts. Drivers and types sum every cost:amount of events ' +
    'and cases, at any depth. Each currency has sums of its own.',
  examples: ['read example.xes | costs'],
  inputs: { log: EventLog },
  outputs: { costs: Costs },
  params: { attribute: Type.String({ default: Cost.total.key, description: 'The attribute that holds a total.' }) },
})
export class SumCosts {
  run({ log, attribute }: { log: EventLog; attribute: string }, context: Context) {
    const costs = sumCosts(log, attribute, context);
    if (costs.totals.length === 0)
      requireAttribute(log, 'event', attribute, 'Name the one with the costs in attribute=.');
    return { costs };
  }
}

@View({ id: 'costs-view', summary: 'Shows costs as a table per breakdown.', inputs: { costs: Costs } })
export class CostsView {
  run({ costs }: { costs: Costs }) {
    const table = (title: string, label: string, rows: readonly CostSum[]): Block[] => {
      const columns = [
        { key: 'name', label },
        { key: 'amount', label: 'Amount' },
        { key: 'currency', label: 'Currency' },
        { key: 'count', label: 'Count' },
      ];
      return rows.length > 0 ? [{ kind: 'table', title, table: new Table(rows, columns) }] : [];
    };
    const blocks = [
      ...table('Totals', 'Stated on', costs.totals),
      ...table('By activity', 'Activity', costs.byActivity),
      ...table('By driver', 'Driver', costs.byDriver),
      ...table('By type', 'Type', costs.byType),
    ];
    return { view: new Display('Costs', blocks) };
  }
}
