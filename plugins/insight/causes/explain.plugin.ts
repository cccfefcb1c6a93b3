import { counted, openCasesRemark } from 'sluice-pm/experimental';
import {
  Analyser,
  type Block,
  type Context,
  Display,
  didYouMean,
  EventLog,
  formatValue,
  optional,
  ReplayedLog,
  Table,
  Type,
  View,
} from 'sluice-pm/sdk';
import { Causes, DEFAULTS, type ExplainOptions, findCauses } from './causes.js';
import { outcomeOf } from './outcome.js';

type Args = { log: EventLog; alignments?: ReplayedLog; target: string; seed: number } & ExplainOptions;

@Analyser({
  id: 'explain',
  title: 'Find why cases go wrong',
  summary: 'Finds the conditions under which cases are slow, deviate, or have some other outcome.',
  keywords: [
    'root cause',
    'why',
    'subgroup',
    'correlation',
    'influence',
    'decision',
    'why slow',
    'why late',
    'why rejected',
    'drivers',
  ],
  description:
    'Conditions on attributes, resources and activities are sought in half of the cases and confirmed in the other half. ' +
    'Cases are compared as they stood when the outcome could still have come next. The result shows association, not proof.',
  references: [
    {
      authors: ['Webb, Geoffrey I.'],
      title: 'Discovering Significant Patterns',
      year: 2007,
      journal: 'Machine Learning',
    },
  ],
  examples: ['read example.xes | explain target=slow', "read example.xes | explain target='has:Reject order'"],
  inputs: { log: EventLog, alignments: optional(ReplayedLog) },
  outputs: { causes: Causes },
  params: {
    target: Type.String({
      default: 'slow',
      description:
        'What to explain: slow (the slowest quarter), deviating (after a replayer), has:ACTIVITY or KEY=VALUE.',
    }),
    ignore: Type.Array(Type.String(), {
      default: [],
      description: 'Attributes to leave out, such as those recorded after the outcome.',
    }),
    significance: Type.Number({
      exclusiveMinimum: 0,
      maximum: 1,
      default: DEFAULTS.significance,
      description: 'The risk of reporting anything where there is only chance.',
    }),
    limit: Type.Integer({ minimum: 1, default: DEFAULTS.limit, description: 'The most conditions to list.' }),
    seed: Type.Integer({ default: 0, description: 'It decides which half of the cases is searched.' }),
  },
})
export class Explain {
  run({ log, alignments, target, ...options }: Args, context: Context) {
    const keys = [...log.caseAttributes.keys(), ...log.eventAttributes.keys()];
    for (const key of options.ignore.filter((key) => !keys.includes(key)))
      context.warn(`The log has no attribute "${key}" to ignore.${didYouMean(key, keys)}`);
    const remark = openCasesRemark(log);
    if (remark) context.warn(remark);
    const causes = findCauses(log, outcomeOf(log, target, alignments), options, context);
    const { hits, cases, outcome, rows } = causes;
    if (hits === 0 || hits === cases)
      context.warn(`${hits === 0 ? 'No' : 'All'} cases ${outcome}, so there is nothing to tell apart.`);
    if (cases < log.caseCount)
      context.note(
        `${counted(log.caseCount - cases, 'case is left out, since its', 'cases are left out, since their')} outcome is not known, or it is too early to tell.`,
      );
    if (keys.every((key) => /^(concept:name|time:timestamp|start_timestamp|lifecycle:transition)$/.test(key)))
      context.note('The log has no attributes and no resources, so only its activities were searched.');
    const exact = rows.find(
      (cause) => cause.rate === 1 && cause.decided === hits && cause.attribute !== 'concept:name',
    );
    if (exact)
      context.warn(
        `${exact.condition} matches the outcome exactly. If it was recorded afterwards, add ignore=${exact.attribute}.`,
      );
    return { causes };
  }
}

@View({ id: 'causes-view', summary: 'Shows the conditions that go with an outcome.', inputs: { causes: Causes } })
export class CausesView {
  run({ causes: { rows, outcome, hits, cases } }: { causes: Causes }) {
    const base = `${formatValue(hits)} of ${counted(cases, 'case')} (${formatValue(hits / cases, 'percent')}) ${outcome}.`;
    if (rows.length === 0)
      return {
        view: new Display('Causes', [
          { kind: 'text', text: `${base} No condition makes that more likely, beyond what chance explains.` },
        ]),
      };
    const table: Block = {
      kind: 'table',
      caption:
        'Each condition was found in half of the cases and confirmed in the other half. This shows association, not proof of a cause.',
      table: new Table(
        rows.map((row) => ({ ...row, lift: `${formatValue(Number((row.rate / row.baseRate).toFixed(1)))}×` })),
        [
          { key: 'condition', label: 'Cases where' },
          { key: 'cases', label: 'Cases' },
          ...(rows.some((row) => row.decided < row.cases) ? [{ key: 'decided', label: 'With a known outcome' }] : []),
          { key: 'rate', label: 'With the outcome', format: 'percent' },
          { key: 'lift', label: 'Against all cases' },
        ],
      ),
      rowActions: rows.map(({ condition, cases }) => [
        { label: 'Keep these cases', step: 'filter-cases', args: { where: condition }, cases },
      ]),
    };
    return { view: new Display('Causes', [{ kind: 'text', text: base }, table]) };
  }
}
