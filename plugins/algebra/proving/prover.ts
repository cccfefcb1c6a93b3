import { formatValue, type Monitor, type Prover, unmonitored, Verdict } from 'sluice-pm/sdk';
import type { Specification } from '../spec/specification.js';
import { type Clause, clauseText } from '../spec/term.js';
import { type Counterexample, Examples, type Trial } from './examples.js';
import { InductiveSearch, type Proof } from './induction.js';
import { Budget, OutOfBudget } from './simplifier.js';

/** An equation, perhaps with conditions, and the lemmas that may help to prove it. */
export interface Conjecture {
  readonly statement: string;
  /** Each is proved first, with the help of those before it. */
  readonly lemmas?: readonly string[];
}

const EXAMPLES = 2000;
const STEPS_PER_EXAMPLE = 500_000;

/** Decides equations over a specification's axioms, in the model whose values are the terms made of generators. */
export class InductiveProver implements Prover<Specification, 'generated', Conjecture> {
  readonly model = 'generated';

  constructor(readonly axioms: Specification) {}

  prove({ statement, lemmas = [] }: Conjecture, maxSteps: number, monitor: Monitor = unmonitored): Verdict {
    const spec = this.axioms;
    const goal = spec.parseClause('statement', statement);
    const helpers = lemmas.map((lemma, index) => spec.parseClause(`lemma ${index + 1}`, lemma));
    const examples = new Examples(spec, monitor);
    const trial = examples.try(goal, EXAMPLES, STEPS_PER_EXAMPLE);
    if (trial.counterexample) return Verdict.violated(explain(trial.counterexample), trial.counterexample.values);

    const search = new InductiveSearch(spec, new Budget(maxSteps, monitor), examples);
    const [lines, remarks]: [string[], string[]] = [[], []];
    for (const [index, lemma] of helpers.entries()) {
      const { counterexample } = examples.try(lemma, EXAMPLES, STEPS_PER_EXAMPLE);
      const proof = counterexample ? undefined : within(search, lemma);
      if (proof) search.addLemma(lemma, `lemma ${index + 1}`);
      if (proof) lines.push(`Lemma ${index + 1}: ${clauseText(lemma)}`, ...proof.map((line) => `  ${line}`), '');
      else
        remarks.push(
          `Lemma ${index + 1} was not used: ${counterexample ? explain(counterexample) : 'no proof of it was found'}.`,
        );
    }
    const proof = within(search, goal);
    if (!proof) return Verdict.unknown([...remarks, ...whyUnknown(trial)].join(' '));
    lines.push(clauseText(goal), ...proof.map((line) => `  ${line}`));
    const method = proof.find((line) => /^By (induction|cases)/.test(line))?.slice(3, -1) ?? 'rewriting';
    return Verdict.holds([`It is proved by ${method}.`, ...remarks].join(' ')).showing({
      kind: 'text',
      title: 'Proof',
      code: true,
      text: lines.join('\n'),
    });
  }
}

/** A proof, unless there is none within the budget. */
export function within(search: InductiveSearch, clause: Clause): Proof | undefined {
  try {
    return search.prove(clause);
  } catch (error) {
    if (error instanceof OutOfBudget) return undefined;
    throw error;
  }
}

export function explain({ values, sides }: Counterexample): string {
  const given = Object.entries(values).map(([name, value]) => `$${name} = ${value}`);
  return `${given.length > 0 ? `with ${given.join(', ')}, ` : ''}the left side is ${sides[0]} and the right side is ${sides[1]}`;
}

function whyUnknown({ passed, stuck, endless }: Trial): string[] {
  const found = `No proof was found, and no counterexample; ${formatValue(passed)} examples agree with it.`;
  if (endless) return [found, 'For some values, rewriting does not seem to end.'];
  return [found, stuck ? `No axiom reduces ${stuck}.` : 'Add lemmas, or raise maxSteps.'];
}
