import { Analyser, type Block, Checker, type Context, Display, Table, Type, View } from 'sluice-pm/sdk';
import { checkSpec } from './proving/check-spec.js';
import { InductiveProver } from './proving/prover.js';
import { NormalForm, normalise } from './rewriting/normal-form.js';
import { Specification } from './spec/specification.js';
import { clauseText } from './spec/term.js';

const MAX_STEPS = 2 ** 31 - 2;

@Analyser({
  id: 'rewrite',
  title: 'Simplify a term by the axioms',
  summary: 'Applies the axioms to a term, from left to right, until none applies.',
  keywords: ['normal form'],
  examples: ["read example.spec | rewrite 'plus(suc^2(zero), suc^3(zero))' trace=true"],
  inputs: { spec: Specification },
  outputs: { term: NormalForm },
  params: {
    term: Type.String({ wordsFrom: 'spec', description: 'The term, such as plus(suc(zero), suc^3(zero)).' }),
    trace: Type.Boolean({ default: false, description: 'List the term after each step.' }),
    maxSteps: Type.Integer({
      minimum: 1,
      maximum: MAX_STEPS,
      default: 5_000_000,
      description: 'Fail after this many steps.',
    }),
  },
})
export class Rewrite {
  run(
    { spec, term, trace, maxSteps }: { spec: Specification; term: string; trace: boolean; maxSteps: number },
    context: Context,
  ) {
    return { term: normalise(spec, spec.parseTerm('term', term), maxSteps, trace, context) };
  }
}

@Checker({
  id: 'prove',
  title: 'Prove or refute an equation',
  summary: 'Proves an equation for all values of its variables, or finds values that refute it.',
  keywords: ['theorem', 'induction', 'counterexample'],
  description:
    'It uses rewriting, case analysis and structural induction. If it finds neither a proof nor a counterexample, it says unknown.',
  examples: [
    "read example.spec | prove 'plus($x, $y) = plus($y, $x)'",
    "read example.spec | prove 'suc(dec($x)) = $x'",
  ],
  inputs: { spec: Specification },
  params: {
    statement: Type.String({ wordsFrom: 'spec', description: 'An equation, perhaps after conditions and =>.' }),
    lemmas: Type.String({
      wordsFrom: 'spec',
      default: '',
      description: 'Statements to prove first and then use, parted by ";".',
    }),
    maxSteps: Type.Integer({ minimum: 1, default: 1_000_000, description: 'The budget of the search for proofs.' }),
  },
})
export class Prove {
  run(args: { spec: Specification; statement: string; lemmas: string; maxSteps: number }, context: Context) {
    const lemmas = args.lemmas.split(';').filter((lemma) => lemma.trim());
    return {
      verdict: new InductiveProver(args.spec).prove({ statement: args.statement, lemmas }, args.maxSteps, context),
    };
  }
}

@Checker({
  id: 'check-spec',
  title: 'Find gaps and overlaps in axioms',
  summary: 'Checks that no operation misses a case, and that no two axioms overlap with different results.',
  examples: ['read example.spec | check-spec'],
  inputs: { spec: Specification },
  params: {
    maxSteps: Type.Integer({
      minimum: 1,
      default: 100_000,
      description: 'The budget for each operation and each overlap.',
    }),
  },
})
export class CheckSpec {
  run({ spec, maxSteps }: { spec: Specification; maxSteps: number }, context: Context) {
    return { verdict: checkSpec(spec, maxSteps, context) };
  }
}

@View({ id: 'spec-view', summary: "Shows a specification's operators and axioms.", inputs: { spec: Specification } })
export class SpecView {
  run({ spec }: { spec: Specification }) {
    // What was read comes before what it imports.
    const modules = spec.modules.toReversed();
    const operators = modules.flatMap((module) =>
      module.operators.map(({ name, takes, sort, isGenerator }) => ({
        ...{ name, takes: takes.join(', '), gives: sort },
        ...{ kind: isGenerator ? 'generator' : 'operation', from: module.syntax.name.text },
      })),
    );
    const axioms = modules.flatMap((module) =>
      module.axioms.map((axiom) => ({ axiom: clauseText(axiom), from: module.syntax.name.text })),
    );
    const blocks: Block[] = [
      { kind: 'text', title: 'Sorts', text: spec.sorts.join(', ') },
      { kind: 'table', title: 'Generators and operations', table: new Table(operators) },
      { kind: 'table', title: 'Axioms', table: new Table(axioms) },
    ];
    return { view: new Display(`Specification ${spec.name}`, blocks) };
  }
}

@View({ id: 'normal-form-view', summary: 'Shows a rewritten term and its steps.', inputs: { term: NormalForm } })
export class NormalFormView {
  run({ term: { text, sort, isValue, steps } }: { term: NormalForm }) {
    const blocks: Block[] = [{ kind: 'text', code: true, text: `${text} : ${sort}` }];
    if (!isValue) blocks.push({ kind: 'text', tone: 'warning', text: 'No axiom reduces it to generators.' });
    if (steps.length > 0) blocks.push({ kind: 'text', title: 'Steps', code: true, text: `  ${steps.join('\n→ ')}` });
    return { view: new Display('Normal form', blocks) };
  }
}
