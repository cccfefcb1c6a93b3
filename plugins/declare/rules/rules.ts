import { Table, type TableColumn, Tabular } from 'sluice-pm/sdk';
import { sentenceOf } from './sentence.js';
import { isCounting, isUnary, type Template } from './templates.js';

/** The least and the greatest distance between two events, both included. */
export interface TimeCondition {
  readonly min: number;
  readonly max: number;
  readonly unit: 's' | 'm' | 'h' | 'd';
}

/** One Declare constraint. */
export interface Rule {
  readonly template: Template;
  /** One or two. */
  readonly activities: readonly string[];
  /** The N of Existence, Absence and Exactly; 1 if it is left out. */
  readonly count?: number;
  /** A condition on the activating event, `A.` */
  readonly activation?: string;
  /** A condition on the target, `T.`, which may also name the activating event. */
  readonly target?: string;
  readonly time?: TimeCondition;
  /** Where it stands in its file. */
  readonly line?: number;
  /** Of a mined rule: the share of its activating cases that satisfy it, and of all cases that activate it. */
  readonly confidence?: number;
  readonly support?: number;
}

const COLUMNS: readonly TableColumn[] = [
  { key: 'sentence', label: 'Rule' },
  { key: 'text', label: 'In Declare' },
];
const MEASURES: readonly TableColumn[] = [
  { key: 'confidence', label: 'Confidence', format: 'percent' },
  { key: 'support', label: 'Support', format: 'percent' },
];

/** A Declare model: rules that every case should satisfy. Whatever they do not forbid is allowed. */
export class Rules extends Tabular {
  static override readonly typeId: string = 'sluice/Rules';

  constructor(
    readonly rules: readonly Rule[],
    /** The activities that were declared, whether or not a rule names them. */
    readonly declared: readonly string[] = [],
    /** The lines of a file that bind attributes and give their ranges. They are only kept, to be written again. */
    readonly dataLines: readonly string[] = [],
  ) {
    super();
  }

  get activities(): string[] {
    return [...new Set([...this.declared, ...this.rules.flatMap(({ activities }) => activities)])];
  }

  toJSON() {
    return this.rules.map((rule) => ({ ...describeRule(rule), confidence: rule.confidence, support: rule.support }));
  }

  toTable(): Table<object> {
    const isMined = this.rules.some(({ confidence }) => confidence !== undefined);
    return new Table(this.toJSON(), isMined ? [...COLUMNS, ...MEASURES] : COLUMNS);
  }
}

export function templateName({ template, count = 1 }: Rule): string {
  return isCounting(template) ? template + count : template;
}

export function hasConditions({ activation, target, time }: Rule): boolean {
  return Boolean(activation || target || time);
}

/** The rule as a line of a .decl file. With `short`, a rule without conditions has no bars. */
export function ruleText(rule: Rule, short = true): string {
  const { activation = '', target = '', time } = rule;
  const head = `${templateName(rule)}[${rule.activities.join(', ')}]`;
  if (short && !hasConditions(rule)) return head;
  const slots = [
    activation,
    ...(isUnary(rule.template) ? [] : [target]),
    time ? `${time.min},${time.max},${time.unit}` : '',
  ];
  return [head, ...slots].join(' |');
}

/** What the JSON says of any rule. */
export function describeRule(rule: Rule) {
  return {
    template: templateName(rule),
    activities: rule.activities,
    text: ruleText(rule),
    sentence: sentenceOf(rule),
  };
}
