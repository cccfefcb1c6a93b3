// Context-based variants of Rubensson, Mendling and Weidlich (2024): cases with the same value of every property.
import { counted } from 'sluice-pm/experimental';
import { type AttributeValue, type EventLog, type Monitor, Table, Tabular } from 'sluice-pm/sdk';
import { evaluator, type Property, shown, sideOf } from './properties.js';

const NONE = '(none)';
const MOST_CELLS = 5_000_000;

/** Variants by context, numbered from 1, most frequent first. `categories` says what each property is for its cases. */
export class ContextVariants extends Table<{
  readonly variant: number;
  readonly cases: number;
  readonly categories: Readonly<Record<string, string>>;
}> {
  static override readonly typeId: string = 'ContextVariants';
}

/** A row per case: `case`, its `variant`, and under each property's text the value before any threshold. */
export class Instances extends Table<Readonly<Record<string, AttributeValue | null>>> {
  static override readonly typeId: string = 'Instances';

  get properties(): string[] {
    return this.columns.slice(2).map(({ key }) => key);
  }
}

/** The instances in one-hot encoding: a column per property and category, which is 1 for the cases in it. */
export class OneHot extends Tabular {
  static override readonly typeId: string = 'OneHot';

  constructor(
    readonly columns: readonly string[],
    /** `ones` are indices into `columns`. */
    readonly rows: readonly { readonly case: string; readonly ones: readonly number[] }[],
  ) {
    super();
  }

  /** The zeros and ones. Past five million of them, each row names its columns instead. */
  toTable(): Table<object> {
    const { columns, rows } = this;
    if (columns.length * rows.length > MOST_CELLS)
      return new Table(rows.map((row) => ({ case: row.case, ones: row.ones.map((at) => columns[at]) })));
    const bits = (ones: readonly number[]) =>
      Object.fromEntries(columns.map((name, at) => [name, Number(ones.includes(at))]));
    return new Table(
      rows.map((row) => ({ case: row.case, ...bits(row.ones) })),
      ['case', ...columns].map((key) => ({ key, label: key })),
    );
  }
}

export function findContextVariants(
  log: EventLog,
  properties: readonly Property[],
  monitor: Monitor & { warn(message: string): void },
) {
  const evaluators = properties.map((property) => evaluator(log, property));
  const columns = properties.map(() => new Map<string, { label: string; index: number }>());
  const groups = new Map<string, { categories: Record<string, string>; cases: number; variant: number }>();
  const cases = Array.from(log.cases(), (logCase) => {
    monitor.checkpoint();
    monitor.progress(logCase.index, log.caseCount);
    const values = evaluators.map((evaluate) => evaluate(logCase));
    const keys = values.map((value, at) =>
      value === null ? NONE : properties[at].threshold ? sideOf(value, properties[at], logCase) : shown(value),
    );
    const own = keys.map((key, at) => {
      // Text stands without its quotes, unless it could then be taken for something else.
      const label =
        /^"(?!true"|false")\p{L}[^"\\]*"$/u.test(key) || values[at] instanceof Date ? key.replaceAll('"', '') : key;
      if (!columns[at].has(key)) columns[at].set(key, { label, index: 0 });
      return columns[at].get(key) as { label: string; index: number };
    });
    const signature = keys.join('\n');
    const group = groups.get(signature) ?? {
      categories: Object.fromEntries(own.map(({ label }, at) => [properties[at].text, label])),
      cases: 0,
      variant: 0,
    };
    groups.set(signature, group);
    group.cases++;
    return { id: logCase.id, values, own, group };
  });
  const ranked = [...groups.values()].sort((a, b) => b.cases - a.cases);
  for (const [at, group] of ranked.entries()) group.variant = at + 1;
  const names: string[] = [];
  for (const [at, { text, threshold }] of properties.entries()) {
    const stem = threshold ? text.slice(0, -threshold.text.length - 2) : text;
    for (const [key, column] of columns[at])
      column.index = names.push(threshold && key !== NONE ? stem + key : `${text}=${column.label}`) - 1;
    const without = cases.filter(({ values }) => values[at] === null).length;
    if (without > 0)
      monitor.warn(
        `${without} of ${counted(log.caseCount, 'case')} ${without === 1 ? 'has' : 'have'} no value for ${stem}, and ${without === 1 ? 'forms' : 'form'} a category of ${without === 1 ? 'its' : 'their'} own.`,
      );
  }
  const texts = properties.map(({ text }) => text);
  const storable = (value: AttributeValue | null) =>
    value === null || value instanceof Date || typeof value === 'number' ? value : JSON.parse(shown(value));
  return {
    variants: new ContextVariants(
      ranked.map(({ variant, cases, categories }) => ({ variant, cases, categories })),
      ['variant', 'cases', 'categories'].map((key) => ({ key })),
    ),
    instances: new Instances(
      cases.map(({ id, values, group }) => ({
        case: id,
        variant: group.variant,
        ...Object.fromEntries(texts.map((text, at) => [text, storable(values[at])])),
      })),
      ['case', 'variant', ...texts].map((key) => ({ key, label: key })),
    ),
    encoding: new OneHot(
      names,
      cases.map(({ id, own }) => ({ case: id, ones: own.map(({ index }) => index) })),
    ),
    log: log.edit({ case: (draft, { index }) => draft.set('variant', cases[index].group.variant) }),
  };
}

/** The instances with their encoding beside them. */
export function calculations(instances: Instances, encoding: OneHot): Table<object> {
  const bits = encoding.toTable();
  const extra = bits.columns.slice(1);
  // A threshold's upper side has the name of the property itself, so the values go under "value of".
  const keyOf = (key: string, at: number): string => (at < 2 ? key : `value of ${key}`);
  const rows = instances.rows.map((row, at) => ({
    ...bits.rows[at],
    ...Object.fromEntries(instances.columns.map(({ key }, column) => [keyOf(key, column), row[key]])),
  }));
  return new Table(rows, [...instances.columns.map(({ key }, at) => ({ key: keyOf(key, at) })), ...extra]);
}
