// The ways in which a branch can go on through a step that sweeps.
import { UsageError } from '../../sdk/plugin/errors.js';
import { type Chosen, plainText, stepText } from './arguments.js';
import type { BoundStep } from './bind-step.js';
import { callsOf, MAX_BRANCHES, type StepCall, type StepSyntax, tooManyBranches } from './chain.js';
import type { Branch } from './plan.js';
import { quote } from './words.js';

/** A step with one value for each of its sweeps. */
export interface Choice {
  readonly id: string;
  readonly args: readonly Chosen[];
  readonly pick: Branch['pick'];
}

/** `pick` is where the branch stands in the sweep before this step. */
export function choicesOf(step: StepSyntax, pick?: Branch['pick']): Choice[] {
  const starts = step.alternatives
    ? picksOf(step.alternatives, step, step.paired, pick)
    : [{ value: step as StepCall, pick }];
  return starts.flatMap(({ value: { id, args }, pick: first }) =>
    args.reduce<Choice[]>(
      (heads, { choices, paired, ...rest }) =>
        heads.flatMap((head) =>
          (rest.swept ? picksOf(choices, step, paired, head.pick) : [{ value: choices[0], pick: head.pick }]).map(
            (next) => ({ id, args: [...head.args, { ...rest, given: next.value }], pick: next.pick }),
          ),
        ),
      [{ id, args: [], pick: first }],
    ),
  );
}

function picksOf<T>(
  values: readonly T[],
  { place }: StepSyntax,
  paired: boolean | undefined,
  before: Branch['pick'],
): { value: T; pick: Branch['pick'] }[] {
  if (!paired) return values.map((value, index) => ({ value, pick: { index, count: values.length } }));
  if (before?.count === values.length) return [{ value: values[before.index], pick: before }];
  const problem = before
    ? `has ${values.length} values, and the sweep before it has ${before.count}`
    : 'has no sweep before it';
  throw new UsageError(
    `${place}: A paired sweep ${problem}.\nPair two lists of one length, as in: read {a,b}.xes | align net=&{a,b}.pnml`,
  );
}

export function checkBranchCount(steps: readonly StepSyntax[]): void {
  const waysOf = ({ args }: StepCall): number =>
    args.reduce((ways, { choices, paired }) => ways * (paired ? 1 : choices.length), 1);
  const count = steps.reduce((product, step) => {
    const ways = callsOf(step).map(waysOf);
    return product * (step.paired ? Math.max(...ways) : ways.reduce((sum, each) => sum + each, 0));
  }, 1);
  if (count > MAX_BRANCHES) throw tooManyBranches();
}

/** A step as it was written, with its braces. */
export function sweepText(step: StepSyntax): string {
  const texts = callsOf(step).map(({ id, args }) => {
    const words = args.map(({ key, choices, swept, paired }) => {
      const values = choices.map((given) => ('reference' in given ? plainText(given) : quote(plainText(given))));
      return `${key ? `${key}=` : ''}${swept ? `${paired ? '&' : ''}{${values.join(',')}}` : values[0]}`;
    });
    return [id, ...words].join(' ');
  });
  const text = step.alternatives ? `${step.paired ? '&' : ''}{${texts.join(', ')}}` : texts[0];
  return step.name ? `${text} as ${step.name}` : text;
}

/** The branch's swept values, with those of one more step. A name that is taken gets a number. */
export function sweptParams(
  branch: Branch,
  step: StepSyntax,
  { id, args }: Choice,
  bound?: BoundStep,
): Record<string, unknown> {
  const params = { ...branch.params };
  const add = (key: string, value: unknown): void => {
    let name = key;
    for (let count = 2; Object.hasOwn(params, name); count++) name = `${key}${count}`;
    params[name] = value;
  };
  if (step.alternatives) add('step', stepText(id, args));
  for (const argument of args.filter(({ swept }) => swept)) {
    const key = bound?.keys.get(argument) ?? argument.key ?? 'file';
    const isParameter = bound && id !== 'write' && Object.hasOwn(bound.node.params, key);
    add(key, isParameter ? bound.node.params[key] : plainText(argument.given));
  }
  return params;
}
