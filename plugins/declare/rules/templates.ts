// The templates of Declare: Pesic, Schonenberg and van der Aalst, "DECLARE: full support for loosely-structured
// processes" (2007). Each relation is given as what its activations demand, which the checker, the miner and the
// automata all read.

/** Where the target of an activation is sought. `untilNext` and `sincePrevious` stop at the neighbouring activation. */
export type Scope = 'anywhere' | 'later' | 'untilNext' | 'next' | 'earlier' | 'sincePrevious' | 'previous';

/** Each event of one activity wants an event of the other within a scope, or forbids it there. */
export interface Demand {
  /** Which of the rule's two activities activates it. */
  readonly by: 0 | 1;
  readonly scope: Scope;
  readonly forbids: boolean;
}

const wants = (by: 0 | 1, scope: Scope): Demand => ({ by, scope, forbids: false });
const forbids = (by: 0 | 1, scope: Scope): Demand => ({ by, scope, forbids: true });

export const RELATIONS = {
  'Responded Existence': [wants(0, 'anywhere')],
  'Co-Existence': [wants(0, 'anywhere'), wants(1, 'anywhere')],
  Response: [wants(0, 'later')],
  'Alternate Response': [wants(0, 'untilNext')],
  'Chain Response': [wants(0, 'next')],
  Precedence: [wants(1, 'earlier')],
  'Alternate Precedence': [wants(1, 'sincePrevious')],
  'Chain Precedence': [wants(1, 'previous')],
  Succession: [wants(0, 'later'), wants(1, 'earlier')],
  'Alternate Succession': [wants(0, 'untilNext'), wants(1, 'sincePrevious')],
  'Chain Succession': [wants(0, 'next'), wants(1, 'previous')],
  'Not Responded Existence': [forbids(0, 'anywhere')],
  'Not Co-Existence': [forbids(0, 'anywhere'), forbids(1, 'anywhere')],
  'Not Response': [forbids(0, 'later')],
  'Not Precedence': [forbids(1, 'earlier')],
  'Not Succession': [forbids(0, 'later'), forbids(1, 'earlier')],
  'Not Chain Response': [forbids(0, 'next')],
  'Not Chain Precedence': [forbids(1, 'previous')],
  'Not Chain Succession': [forbids(0, 'next'), forbids(1, 'previous')],
} satisfies Record<string, readonly Demand[]>;

export const COUNTING = ['Existence', 'Absence', 'Exactly'] as const;
const UNARY = [...COUNTING, 'Init', 'End'] as const;
export const CHOICES = ['Choice', 'Exclusive Choice'] as const;

export type Relation = keyof typeof RELATIONS;
/** The name of a Declare template. */
export type Template = Relation | (typeof UNARY)[number] | (typeof CHOICES)[number];

export const TEMPLATES: readonly Template[] = [...UNARY, ...CHOICES, ...(Object.keys(RELATIONS) as Relation[])];

export function isUnary(template: Template): boolean {
  return (UNARY as readonly string[]).includes(template);
}

export function isCounting(template: Template): boolean {
  return (COUNTING as readonly string[]).includes(template);
}

/** Empty for a template that every case activates: a choice, or one on a single activity. */
export function demandsOf(template: Template): readonly Demand[] {
  return RELATIONS[template as Relation] ?? [];
}

/** Whether its target comes after the activation. */
export function looksAhead({ scope }: Pick<Demand, 'scope'>): boolean {
  return scope === 'later' || scope === 'untilNext' || scope === 'next';
}

/** Whether the order of its two activities makes no difference. */
export function isSymmetric(template: Template): boolean {
  return /Choice|Co-Existence/.test(template);
}
