import { openCasesRemark } from 'sluice-pm/experimental';
import { Analyser, type Context, EventLog, Keys, oneOf, requireAttribute, SluiceError, Type } from 'sluice-pm/sdk';
import { Attributes, listAttributes } from './attributes.js';
import { CaseTable } from './case-table.js';
import { checkData, DataQuality } from './data-quality.js';
import { type FeatureOptions, FeatureTable, furtherKeys } from './features.js';

const inputs = { log: EventLog };
const MOST_ACTIVITIES = 5000;

@Analyser({
  id: 'attributes',
  title: 'List the attributes and their values',
  summary: "Lists a log's attributes, with their types, ranges and most frequent values.",
  keywords: ['columns', 'schema', 'profile', 'describe', 'fields'],
  examples: ['read example.xes | attributes'],
  inputs,
  outputs: { attributes: Attributes },
})
export class ListAttributes {
  run({ log }: { log: EventLog }, context: Context) {
    return { attributes: listAttributes(log, context) };
  }
}

@Analyser({
  id: 'case-table',
  title: 'List the cases, one per row',
  summary: 'Gives a row for each case, with its events, times, repeats and attributes.',
  keywords: ['throughput', 'duration', 'cycle time', 'cases', 'lead time'],
  description:
    'A case lasts from its first start to its last end. An open one has no end and no duration. Its repeats are the times that it completes an activity again.',
  examples: ['read example.xes | case-table | write cases.csv'],
  inputs,
  outputs: { cases: CaseTable },
})
export class TabulateCases {
  run({ log }: { log: EventLog }, context: Context) {
    if (log.eventCount > 0 && !log.eventAttributes.has(Keys.time))
      context.warn(`No event has a time in ${Keys.time}, so the cases have no start, end or duration.`);
    return { cases: new CaseTable(log) };
  }
}

@Analyser({
  id: 'data-quality',
  title: 'Find flaws in the data',
  summary: 'Checks a log for missing, tied and date-only times, duplicate events and unfinished cases.',
  keywords: ['clean', 'flaws', 'incomplete', 'validate', 'duplicates', 'missing values', 'missing timestamps'],
  references: [
    {
      authors: ['Suriadi, Suriadi', 'Andrews, Robert', 'ter Hofstede, Arthur H. M.', 'Wynn, Moe T.'],
      title: 'Event Log Imperfection Patterns for Process Mining: Towards a Systematic Approach to Cleaning Event Logs',
      year: 2017,
      journal: 'Information Systems',
    },
  ],
  examples: ['read example.xes | data-quality'],
  inputs,
  outputs: { quality: DataQuality },
})
export class CheckData {
  run({ log }: { log: EventLog }, context: Context) {
    return { quality: checkData(log, context) };
  }
}

@Analyser({
  id: 'features',
  title: 'Make a table for machine learning',
  summary: 'Gives a table of features for each case, or for each prefix of a case, for machine learning.',
  keywords: ['prediction', 'encoding', 'remaining time', 'next activity'],
  description:
    'A row knows only the events of its prefix, and the attributes of its case. What came later is in the columns named target:….',
  examples: ['read example.xes | features', 'read example.xes | features per=prefix maxLength=5 | write prefixes.csv'],
  inputs,
  outputs: { features: FeatureTable },
  params: {
    per: oneOf(['case', 'prefix'], { default: 'case', description: 'What a row stands for.' }),
    maxLength: Type.Optional(Type.Integer({ minimum: 1, description: 'No row knows more events than this.' })),
    keys: Type.Optional(
      Type.Array(Type.String(), {
        description: 'The event attributes whose latest value is a feature. By default, all.',
      }),
    ),
  },
})
export class TabulateFeatures {
  run({ log, keys, ...options }: { log: EventLog; keys?: string[] } & Omit<FeatureOptions, 'keys'>, context: Context) {
    for (const key of keys ?? []) requireAttribute(log, 'event', key);
    if (log.activities.length > MOST_ACTIVITIES)
      throw new SluiceError(
        `Each of the log's ${log.activities.length} activities would be a column; the limit is ${MOST_ACTIVITIES}.\nIs the activity column right? Choose another with classify keys=.`,
      );
    const remark = openCasesRemark(log);
    if (remark) context.warn(remark);
    return { features: new FeatureTable(log, { ...options, keys: keys ?? furtherKeys(log) }) };
  }
}
