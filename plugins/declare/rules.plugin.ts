import {
  type Block,
  Checker,
  type Context,
  Converter,
  Display,
  EventLog,
  Exporter,
  formatValue,
  Graph,
  Importer,
  type InputFile,
  Miner,
  type OutputFile,
  oneOf,
  Transformer,
  Type,
  Verdict,
  View,
} from 'sluice-pm/sdk';
import { conflictAmong, shortestTrace } from './logic/satisfy.js';
import { BINARY_CANDIDATES, UNARY_CANDIDATES } from './mining/candidates.js';
import { type MiningOptions, mineRules } from './mining/mine-rules.js';
import { declText, parseDecl, parseTyped } from './rules/decl.js';
import { DIAGRAM_CAPTION, MOST_DRAWN, ruleDiagram } from './rules/diagram.js';
import { parseMinerful } from './rules/minerful.js';
import { hasConditions, Rules, ruleText } from './rules/rules.js';

const decl = { format: 'decl', extensions: ['.decl'] };
const MINED_TEMPLATES = [...new Set([...UNARY_CANDIDATES, ...BINARY_CANDIDATES].map(({ template }) => template))];

@Importer({
  id: 'decl-importer',
  summary: 'Reads Declare rules, as RuM and Declare4Py write them.',
  keywords: ['MP-Declare', 'constraints'],
  examples: ['read example.xes | declare-miner | write rules.decl | read rules.decl'],
  outputs: { rules: Rules },
  ...decl,
})
export class DeclImporter {
  async run({ file }: { file: InputFile }, context: Context) {
    return imported(parseDecl(await file.text(), file.name, { warn: context.warn }), file, context);
  }
}

@Importer({
  id: 'minerful-importer',
  summary: 'Reads Declare rules from the JSON of MINERful.',
  keywords: ['constraints', 'specification', 'Janus'],
  description: 'A branched constraint, which has several activities in one parameter, is refused.',
  outputs: { rules: Rules },
  format: 'minerful',
  extensions: ['.json'],
  content:
    /^\s*((\/\/|#|```).*\n\s*)?\{[\s\S]*?"constraints"\s*:\s*\[\s*(\{[^{}]*?"(template|parameters)"\s*:|\]\s*\}\s*$)/,
  // On one line, it would also pass for JSON Lines.
  order: -2,
})
export class MinerfulImporter {
  async run({ file }: { file: InputFile }, context: Context) {
    return imported(parseMinerful(await file.text(), file.name), file, context);
  }
}

function imported(rules: Rules, file: InputFile, context: Context) {
  if (rules.rules.length === 0) context.warn(`${file.name} has no rule, so every case satisfies it.`);
  return { rules };
}

@Exporter({
  id: 'decl-exporter',
  summary: 'Writes Declare rules for RuM and Declare4Py.',
  examples: ['read example.xes | declare-miner | write rules.decl'],
  inputs: { rules: Rules },
  ...decl,
})
export class DeclExporter {
  run({ rules, file }: { rules: Rules; file: OutputFile }) {
    file.write(declText(rules));
  }
}

@Transformer({
  id: 'parse-rules',
  title: 'Make rules from text',
  summary: 'Makes Declare rules from their text.',
  keywords: ['constraint', 'policy'],
  examples: ["parse-rules 'Init[a]; Response[a, b]'"],
  outputs: { rules: Rules },
  params: { text: Type.String({ description: 'Rules as in a .decl file, with ; between them.' }) },
})
export class ParseRules {
  run({ text }: { text: string }) {
    return { rules: parseTyped(text) };
  }
}

@Miner({
  id: 'declare-miner',
  title: 'Discover the rules a log keeps',
  summary: 'Discovers the Declare rules that the cases of a log keep.',
  keywords: ['declarative', 'constraints', 'MINERful', 'discovery'],
  description:
    'It tries every template on every activity and pair, with counts up to 3. It drops a rule that follows from others ' +
    'on the same activities, or from a chain of them. Below a confidence of 1, the rules can contradict each other.',
  examples: [
    'read example.xes | declare-miner',
    'read example.xes | declare-miner confidence=1 support=0 | declare-check',
  ],
  references: [
    {
      authors: ['Di Ciccio, Claudio', 'Mecella, Massimo'],
      title: 'On the Discovery of Declarative Control Flows for Artful Processes',
      year: 2015,
      journal: 'ACM Transactions on Management Information Systems',
    },
  ],
  inputs: { log: EventLog },
  outputs: { rules: Rules },
  params: {
    confidence: Type.Number({
      minimum: 0,
      maximum: 1,
      default: 0.95,
      description: "The least share of a rule's activating cases that satisfy it.",
    }),
    support: Type.Number({
      minimum: 0,
      maximum: 1,
      default: 0.1,
      description: 'The least share of all cases that activate it.',
    }),
    templates: Type.Optional(
      Type.Array(oneOf(MINED_TEMPLATES), { description: 'The templates to try. By default, all.' }),
    ),
    prune: Type.Boolean({ default: true, description: 'With false, it keeps the rules that others imply.' }),
  },
})
export class DeclareMiner {
  run({ log, ...options }: { log: EventLog } & MiningOptions, context: Context) {
    return { rules: mineRules(log, options, context) };
  }
}

@Checker({
  id: 'declare-consistent',
  title: 'Check whether rules contradict each other',
  summary: 'Decides whether Declare rules can all be met, with a shortest case that does, or the rules that conflict.',
  keywords: ['satisfiable', 'contradiction', 'consistency'],
  description:
    'Rules with a condition on data or time are left out. A case has at least one event, and may do what no rule names.',
  examples: ["parse-rules 'Existence[a]; Response[a, b]; Absence[b]' | declare-consistent"],
  references: [
    {
      authors: ['Di Ciccio, Claudio', 'Maggi, Fabrizio M.', 'Montali, Marco', 'Mendling, Jan'],
      title: 'Resolving Inconsistencies and Redundancies in Declarative Process Models',
      year: 2017,
      journal: 'Information Systems',
    },
  ],
  inputs: { rules: Rules },
  params: {
    maxStates: Type.Integer({ minimum: 1, default: 200_000, description: 'How many states a search may visit.' }),
  },
})
export class DeclareConsistent {
  run({ rules: { rules }, maxStates }: { rules: Rules; maxStates: number }, context: Context) {
    const plain = rules.filter((rule) => !hasConditions(rule));
    const trace = shortestTrace(plain, maxStates, context);
    if (trace === 'unknown')
      return { verdict: Verdict.unknown('The search ran out of states. Raise maxStates, or check fewer rules.') };
    if (trace === 'none') {
      const conflict = conflictAmong(plain, maxStates, context);
      const verdict = Verdict.violated(
        'No case can satisfy these rules together.',
        conflict.map((rule) => ruleText(rule)),
      );
      return { verdict: verdict.showing({ kind: 'table', table: new Rules(conflict).toTable() }) };
    }
    const steps = formatValue(
      trace.map((activity) => activity ?? '(any other activity)'),
      'sequence',
    );
    const left = rules.length - plain.length;
    return {
      verdict: Verdict.holds(
        `A shortest case that satisfies the rules is: ${steps}.${left > 0 ? ` Rules with conditions were left out (${left}).` : ''}`,
      ),
    };
  }
}

@Converter({
  id: 'rules-to-graph',
  summary: 'Draws Declare rules, with a box for each activity and an arrow for each rule on two.',
  examples: ["parse-rules 'Init[a]; Response[a, b]' | write rules.svg"],
  inputs: { rules: Rules },
  outputs: { graph: Graph },
})
export class RulesToGraph {
  run({ rules }: { rules: Rules }) {
    return { graph: ruleDiagram(rules.rules) };
  }
}

@View({
  id: 'rules-view',
  summary: 'Shows Declare rules as sentences, and draws them.',
  title: 'Rules',
  inputs: { rules: Rules },
  params: {
    negative: Type.Boolean({
      default: false,
      description: 'Draws the rules that forbid, even where there are many rules.',
    }),
  },
})
export class RulesView {
  run({ rules: model, negative }: { rules: Rules; negative: boolean }) {
    const { rules } = model;
    const wanted =
      negative || rules.length <= MOST_DRAWN / 2
        ? rules
        : rules.filter(({ template }) => !/^Not|Choice/.test(template));
    const drawn = wanted.toSorted((a, b) => (b.support ?? 1) - (a.support ?? 1)).slice(0, 2 * MOST_DRAWN);
    const rowActions = rules.map((rule) => [
      { label: 'Check this rule', step: 'declare-check', args: { rule: ruleText(rule) } },
    ]);
    const part = drawn.length < rules.length ? `${drawn.length} of the ${formatValue(rules.length)} rules. ` : '';
    const blocks: Block[] = [
      {
        kind: 'table',
        table: model.toTable(),
        rowActions,
        actions: [{ label: 'Can they all be met?', step: 'declare-consistent' }],
      },
      { kind: 'graph', graph: ruleDiagram(drawn), caption: part + DIAGRAM_CAPTION },
    ];
    return {
      view: new Display('Declare rules', rules.length > 0 ? blocks : [{ kind: 'text', text: 'There is no rule.' }]),
    };
  }
}
