import { formatValue, type Monitor, type Prover, unmonitored, Verdict } from 'sluice-pm/sdk';
import type { Specification } from '../spec/specification.js';
import { type Clause, clauseText } from '../spec/term.js';
import { type Counterexample, Examples, type Trial } from './examples.js';
import { guessLemmas } from './guess-lemmas.js';
import { InductiveSearch } from './induction.js';
import { Budget } from './simplifier.js';

/** An equation, perhaps with conditions, and the lemmas that may help to prove it. */
export interface Conjecture {
  readonly statement: string;
  /** Each is proved first, with the help of those before it. */
  readonly lemmas?: readonly string[];
}

const EXAMPLES = 2000;
const STEPS_PER_EXAMPLE = 500_000;
/** The shares of the remaining budget that one attempt may use. */
const [LEMMA_SHARE, FIRST_SHARE, GUESS_SHARE] = [0.5, 0.1, 0.05];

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
    let count = 0;
    const adopt = (lemma: Clause, isGuess: boolean): string | undefined => {
      const { counterexample } = examples.try(lemma, isGuess ? EXAMPLES / 10 : EXAMPLES, STEPS_PER_EXAMPLE);
      const proof = counterexample ? undefined : search.prove(lemma, isGuess ? GUESS_SHARE : LEMMA_SHARE);
      if (!proof) return counterexample ? explain(counterexample) : 'no proof of it was found';
      // A guess that the axioms already make trivial would only lengthen the proof.
      if (isGuess && proof.length <= 2) return undefined;
      search.addLemma(lemma, `lemma ${++count}`, isGuess);
      lines.push(`Lemma ${count}: ${clauseText(lemma)}`, ...proof.map((line) => `  ${line}`), '');
      return undefined;
    };
    for (const lemma of helpers) {
      const obstacle = adopt(lemma, false);
      if (obstacle) remarks.push(`The lemma ${clauseText(lemma)} was not used: ${obstacle}.`);
    }
    // A proof without guessed lemmas reads better, so that is tried first.
    let proof = search.prove(goal, FIRST_SHARE);
    if (!proof) for (const lemma of guessLemmas(spec, goal)) adopt(lemma, true);
    proof ??= search.prove(goal);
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

function explain({ values, sides }: Counterexample): string {
  const given = Object.entries(values).map(([name, value]) => `$${name} = ${value}`);
  return `${given.length > 0 ? `with ${given.join(', ')}, ` : ''}the left side is ${sides[0]} and the right side is ${sides[1]}`;
}

function whyUnknown({ passed, stuck, endless }: Trial): string[] {
  const found = `No proof was found, and no counterexample; ${formatValue(passed)} examples agree with it.`;
  if (endless) return [found, 'For some values, rewriting does not seem to end.'];
  return [found, stuck ? `No axiom reduces ${stuck}.` : 'Add lemmas, or raise maxSteps.'];
}
