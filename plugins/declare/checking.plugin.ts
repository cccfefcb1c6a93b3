import { counted, openMarks } from 'sluice-pm/experimental';
import {
  Analyser,
  Checker,
  type Context,
  Display,
  didYouMean,
  EventLog,
  formatValue,
  optional,
  Replayer,
  SluiceError,
  Table,
  Type,
  UsageError,
  Verdict,
  View,
} from 'sluice-pm/sdk';
import { checkRules, strangersIn } from './checking/check-rules.js';
import { Compliance, violationTable } from './checking/compliance.js';
import { caseBlocks, ruleBlocks } from './checking/display.js';
import { parseTyped } from './rules/decl.js';
import { Rules, ruleText } from './rules/rules.js';
import { sentenceOf } from './rules/sentence.js';

const MOST_WARNINGS = 5;
const EXAMPLE = "read example.xes | declare-check 'Response[Send invoice, Receive payment] | | |0,2,d'";
const inputs = { compliance: Compliance };

@Replayer({
  id: 'declare-check',
  title: 'Check a log against rules',
  summary: 'Checks each case of a log against Declare rules.',
  keywords: [
    'compliance',
    'audit',
    'constraints',
    'four eyes',
    'SLA',
    'segregation of duties',
    'separation of duties',
    'same person',
    'deadline',
    'policy',
  ],
  description:
    'A case that never activates a rule satisfies it. filter-fitting, annotate-log and explain take the result.',
  examples: [
    EXAMPLE,
    "read example.xes | declare-check 'Not Co-Existence[Pick goods, Ship goods] | |same org:resource |'",
    'read example.xes | declare-miner | declare-check | filter-fitting keep=false',
  ],
  references: [
    {
      authors: ['Burattin, Andrea', 'Maggi, Fabrizio M.', 'Sperduti, Alessandro'],
      title: 'Conformance Checking Based on Multi-Perspective Declarative Process Models',
      year: 2016,
      journal: 'Expert Systems with Applications',
    },
  ],
  inputs: { log: EventLog, rules: optional(Rules) },
  outputs: { compliance: Compliance },
  params: {
    rule: Type.Optional(
      Type.String({ description: 'A rule to check in place of the input rules, or several with ; between them.' }),
    ),
  },
})
export class DeclareCheck {
  run({ log, rules, rule }: { log: EventLog; rules?: Rules; rule?: string }, context: Context) {
    const open = openMarks(log)?.count;
    if (open)
      context.warn(
        `Open cases (${open}) are checked as they stand, so what they have yet to do counts as a violation. To leave them out, add: filter-cases where="not open"`,
      );
    const model = rule === undefined ? rules : parseTyped(rule, log.activities);
    if (!model)
      throw new UsageError(
        "There are no rules to check.\nName a file, as in rules=policy.decl, or give one: 'Response[Pay, Ship]'.",
      );
    const strangers = strangersIn(model, log);
    for (const warning of strangers.slice(0, MOST_WARNINGS)) context.warn(warning);
    if (strangers.length > MOST_WARNINGS)
      context.warn(`The log lacks ${counted(strangers.length - MOST_WARNINGS, 'more name')} that the rules use.`);
    return { compliance: checkRules(log, model, context) };
  }
}

@Checker({
  id: 'declare-holds',
  title: 'Pass or fail on the rules',
  summary: 'Decides whether every case satisfies the rules, for --assert.',
  keywords: ['compliant', 'audit'],
  examples: [`${EXAMPLE} | declare-holds`],
  inputs,
})
export class DeclareHolds {
  run({ compliance }: { compliance: Compliance }) {
    const { cases, compliant } = compliance.summary;
    const first = compliance.cases().find(({ diagnosis }) => !diagnosis.fits);
    if (!first)
      return {
        verdict: Verdict.holds(
          `${cases === 1 ? 'The only case satisfies' : `All ${formatValue(cases)} cases satisfy`} the rules.`,
        ),
      };
    const rules = first.diagnosis.violated.map((index) => compliance.model.rules[index]);
    const reason = `${formatValue(cases - compliant)} of ${counted(cases, 'case violates', 'cases violate')} a rule. The first is ${first.id}: ${sentenceOf(rules[0])}`;
    const verdict = Verdict.violated(reason, { case: first.id, rules: rules.map((rule) => ruleText(rule)) });
    return { verdict: verdict.showing({ kind: 'table', table: violationTable(compliance, [first.index]) }) };
  }
}

@Analyser({
  id: 'declare-violations',
  title: 'List the events that break rules',
  summary: 'Lists the events that violate a rule, in one case or in all.',
  keywords: ['audit', 'findings', 'breaches'],
  description: 'Where a case violates a rule by lacking an event, as with Existence, the row names no event.',
  examples: [`${EXAMPLE} | declare-violations | write findings.csv`],
  inputs,
  outputs: { violations: Table },
  params: { id: Type.Optional(Type.String({ description: 'A case. By default, all.' })) },
})
export class DeclareViolations {
  run({ compliance, id }: { compliance: Compliance; id?: string }) {
    const all = compliance.cases();
    const chosen = all.filter((each) => id === undefined || each.id === id);
    if (id !== undefined && chosen.length === 0)
      throw new SluiceError(
        `The log has no case "${id}".${didYouMean(
          id,
          all.map((each) => each.id),
        )}`,
      );
    const violating = chosen.filter(({ diagnosis }) => !diagnosis.fits).map(({ index }) => index);
    return { violations: violationTable(compliance, violating) as Table<object> as Table };
  }
}

@View({
  id: 'compliance-view',
  summary: 'Shows how often each rule is activated and violated.',
  title: 'Rules',
  inputs,
})
export class ComplianceView {
  run({ compliance }: { compliance: Compliance }) {
    return { view: new Display('Compliance', ruleBlocks(compliance)) };
  }
}

@View({
  id: 'violations-view',
  summary: 'Shows the cases that violate a rule, with the events at fault.',
  title: 'Violations',
  only: 'report',
  order: 1,
  inputs,
  params: {
    top: Type.Integer({ minimum: 1, maximum: 5000, default: 200, description: 'How many kinds of case to list.' }),
  },
})
export class ViolationsView {
  run({ compliance, top }: { compliance: Compliance; top: number }) {
    return { view: new Display('Violations', caseBlocks(compliance, top)) };
  }
}
