import { closedCases, openCasesRemark } from 'sluice-pm/experimental';
import {
  Analyser,
  type Context,
  Converter,
  EventLog,
  Graph,
  Keys,
  optional,
  SluiceError,
  Type,
  UsageError,
  View,
} from 'sluice-pm/sdk';
import { Comparison, compareGroups } from './comparison.js';
import { comparisonDisplay, comparisonGraph } from './display.js';
import { groupsBy, type Split } from './groups.js';
import type { Group } from './profile.js';

type Args = {
  log: EventLog;
  other?: EventLog;
  significance: number;
  name?: string;
  otherName?: string;
} & Partial<Split>;

const listOf = (description: string) => Type.Optional(Type.Array(Type.String(), { minItems: 1, description }));

@Analyser({
  id: 'compare-logs',
  title: 'Compare two groups of cases',
  summary: 'Finds the activities and paths that are more common, or slower, in one of two groups of cases.',
  keywords: ['difference', 'variant analysis', 'benchmark', 'cohort', 'before after', 'before and after', 'segments'],
  description:
    "The groups are two logs, or the cases of one log split by= an attribute. Shares take Fisher's exact test and times the rank-sum test, all corrected together by Holm's method.",
  references: [
    {
      authors: ['Bolt, Alfredo', 'de Leoni, Massimiliano', 'van der Aalst, Wil M. P.'],
      title: 'A Visual Approach to Spot Statistically-Significant Differences in Event Logs Based on Process Metrics',
      year: 2016,
      conference: 'Advanced Information Systems Engineering (CAiSE 2016)',
    },
  ],
  examples: [
    'read example.xes | compare-logs by=channel values=partner',
    'read example.xes | compare-logs by=channel values=partner | write differences.svg',
    'read example.xes as all | filter-cases to=2024-02-15 as early | filter-cases log=@all from=2024-02-15 | compare-logs other=@early',
  ],
  inputs: { log: EventLog, other: optional(EventLog) },
  outputs: { comparison: Comparison },
  params: {
    by: Type.Optional(Type.String({ description: 'The attribute that splits the log, in place of a second log.' })),
    values: listOf('Its values in the first group. By default, the most frequent one.'),
    otherValues: listOf('Its values in the second group. By default, all the others.'),
    significance: Type.Number({
      exclusiveMinimum: 0,
      maximum: 1,
      default: 0.05,
      description: 'The risk of marking any difference where there is only chance.',
    }),
    name: Type.Optional(
      Type.String({
        nameOf: 'log',
        description: "What to call the first group. By default, its values or its log's name.",
      }),
    ),
    otherName: Type.Optional(Type.String({ nameOf: 'other', description: 'What to call the second group.' })),
  },
})
export class CompareLogs {
  run({ significance, log, other, name, otherName, ...split }: Args, context: Context) {
    // An open case lacks its later steps and its duration, which would look like a difference.
    const closed = (each: EventLog): EventLog => {
      const remark = openCasesRemark(each);
      if (remark) context.warn(remark);
      return split.by === 'open' ? each : closedCases(each, context);
    };
    const [first, second] = groupsOf({
      ...split,
      log: closed(log),
      other: other && split.by === undefined ? closed(other) : other,
    });
    const comparison = compareGroups(
      [
        { ...first, name: name ?? first.name },
        { ...second, name: otherName ?? second.name },
      ],
      significance,
      context,
    );
    const empty = comparison.groups.find(({ cases }) => cases === 0);
    if (empty) throw new SluiceError(`The group "${empty.name}" has no cases, so there is nothing to compare.`);
    return { comparison };
  }
}

/** Two logs on local time differ in when their offsets change, and still count the same hours. */
const clockOf = ({ workingHours }: EventLog): string => JSON.stringify({ ...workingHours, offsets: undefined });

function groupsOf({ log, other, by, values, otherValues }: Omit<Args, 'significance'>): [Group, Group] {
  if (by !== undefined) return groupsBy(log, { by, values, otherValues });
  if (values ?? otherValues) throw new UsageError('values and otherValues need by=.');
  if (!other) throw new UsageError('It needs a second log in other=, or an attribute in by=.');
  if (clockOf(log) !== clockOf(other))
    throw new SluiceError(
      `One log counts ${log.clock.description}, and the other ${other.clock.description}.\nGive both the same working-hours.`,
    );
  const [name, otherName] = [log, other].map((each) => String(each.attribute(Keys.name)?.value ?? '').trim());
  // Two parts of one log have the same name, which tells them apart no better than none.
  const isNamed = name !== otherName;
  return [
    { name: (isNamed && name) || 'this log', log, has: () => true },
    { name: (isNamed && otherName) || 'the other log', log: other, has: () => true },
  ];
}

@View({
  id: 'comparison-view',
  summary: 'Shows the differences of two groups on one map, and in tables.',
  inputs: { comparison: Comparison },
})
export class ComparisonView {
  run({ comparison }: { comparison: Comparison }) {
    return { view: comparisonDisplay(comparison) };
  }
}

@Converter({
  id: 'comparison-to-graph',
  summary: 'Draws the differences of two groups on one map.',
  inputs: { comparison: Comparison },
  outputs: { graph: Graph },
})
export class ComparisonToGraph {
  run({ comparison }: { comparison: Comparison }) {
    return { graph: comparisonGraph(comparison) };
  }
}
