// Sums the cost extension's attributes, in the layout of IEEE 1849 (a list cost:drivers) and in the older nested one.
import {
  type Attribute,
  attributesOf,
  Cost,
  type EventLog,
  type LogCase,
  type LogEvent,
  type Monitor,
  SluiceError,
  Table,
  Tabular,
} from 'sluice-pm/sdk';

/** What was spent in one currency on one activity, driver or type. `null` stands for "not stated". */
export interface CostSum {
  readonly name: string | null;
  readonly currency: string | null;
  /** The number of events, or of amounts, that were added up. */
  readonly count: number;
  readonly amount: number;
}

const BREAKDOWNS = { totals: 'total', byActivity: 'activity', byDriver: 'driver', byType: 'type' } as const;
type Breakdown = keyof typeof BREAKDOWNS;

/** A log's costs, largest first. Currencies are never added to each other. */
export class Costs extends Tabular {
  static override readonly typeId: string = 'Costs';

  constructor(
    /** Named `events` and `cases`. A case's total may include those of its events, so the two are kept apart. */
    readonly totals: readonly CostSum[],
    readonly byActivity: readonly CostSum[],
    readonly byDriver: readonly CostSum[],
    readonly byType: readonly CostSum[],
  ) {
    super();
  }

  toTable(): Table<object> {
    const rows = Object.entries(BREAKDOWNS).flatMap(([field, by]) =>
      this[field as Breakdown].map((sum) => ({ by, ...sum })),
    );
    return new Table(
      rows,
      ['by', 'name', 'currency', 'count', 'amount'].map((key) => ({ key })),
    );
  }
}

interface Amount {
  readonly amount: number;
  readonly driver?: string;
  readonly type?: string;
}

class Ledger {
  private readonly sums = new Map<
    string,
    { name: string | null; currency: string | null; count: number; amount: number }
  >();

  add(name: string | undefined, currency: string | undefined, amount: number): void {
    const key = JSON.stringify([name, currency]);
    const sum = this.sums.get(key) ?? { name: name ?? null, currency: currency ?? null, count: 0, amount: 0 };
    sum.count++;
    sum.amount += amount;
    this.sums.set(key, sum);
  }

  /** Thirteen digits drop the error that adding binary fractions gathers. */
  rows(): CostSum[] {
    const rounded = [...this.sums.values()].map((sum) => ({ ...sum, amount: Number(sum.amount.toPrecision(13)) }));
    return rounded.sort((a, b) => b.amount - a.amount);
  }
}

/** An event costs the attribute `key`, or else the sum of its amounts. Drivers and types sum the amounts of events and cases. */
export function sumCosts(log: EventLog, key: string, monitor: Monitor): Costs {
  const [totals, activities, drivers, types] = [new Ledger(), new Ledger(), new Ledger(), new Ledger()];
  const book = (holder: LogCase | LogEvent, logCase: LogCase, currency?: string): number | undefined => {
    const amounts = amountsIn(holder.allAttributes(), logCase, {});
    for (const { amount, driver, type } of amounts) {
      drivers.add(driver, currency, amount);
      types.add(type, currency, amount);
    }
    const sum = amounts.length > 0 ? amounts.reduce((total, { amount }) => total + amount, 0) : undefined;
    return numberIn(holder.attribute(key), logCase) ?? sum;
  };
  for (const logCase of log.cases()) {
    monitor.checkpoint();
    monitor.progress(logCase.index, log.caseCount);
    const caseCurrency = Cost.currency.get(logCase) ?? Cost.currency.get(log);
    const caseCost = book(logCase, logCase, caseCurrency);
    if (caseCost !== undefined) totals.add('cases', caseCurrency, caseCost);
    for (const event of logCase.events) {
      const currency = Cost.currency.get(event) ?? caseCurrency;
      const cost = book(event, logCase, currency);
      if (cost === undefined) continue;
      totals.add('events', currency, cost);
      activities.add(event.activity, currency, cost);
    }
  }
  return new Costs(totals.rows(), activities.rows(), drivers.rows(), types.rows());
}

/** The amounts among some attributes and below them. A driver or type holds for all that is nested under it. */
function amountsIn(attributes: readonly Attribute[], logCase: LogCase, outer: Omit<Amount, 'amount'>): Amount[] {
  const text = (key: string): string | undefined => attributes.find((item) => item.key === key)?.value.toString();
  const labels = { driver: text(Cost.driver.key) ?? outer.driver, type: text(Cost.type.key) ?? outer.type };
  return attributes.flatMap((attribute) => {
    const nested = attributesOf(attribute);
    const isDriver = /^(cost:)?driver$/.test(attribute.key);
    const own = isDriver ? { ...outer, driver: String(attribute.value) } : labels;
    // In a list, the standard's own example leaves out the prefix.
    const prefixed = isDriver
      ? nested.map((item) => ({ ...item, key: item.key.replace(/^(amount|type)$/, 'cost:$1') }))
      : nested;
    const below = nested.length > 0 ? amountsIn(prefixed, logCase, own) : [];
    const amount = attribute.key === Cost.amount.key ? numberIn(attribute, logCase) : undefined;
    if (amount === undefined) return below;
    return [
      { amount, driver: Cost.driver.get(attribute) ?? labels.driver, type: Cost.type.get(attribute) ?? labels.type },
      ...below,
    ];
  });
}

function numberIn(attribute: Attribute | undefined, { id }: LogCase): number | undefined {
  if (!attribute || attribute.value === '' || Number.isNaN(attribute.value)) return undefined;
  const value =
    typeof attribute.value === 'object' || attribute.type === 'boolean' ? Number.NaN : Number(attribute.value);
  if (!Number.isNaN(value)) return value;
  throw new SluiceError(
    `In case ${id}, ${attribute.key} is ${JSON.stringify(attribute.value)}, which is no number.\nCorrect it, or filter it out.`,
  );
}
