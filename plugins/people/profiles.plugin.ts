import { openCasesRemark } from 'sluice-pm/experimental';
import {
  Analyser,
  type AttributeKeys,
  type Block,
  type Context,
  Display,
  EventFacts,
  EventLog,
  formatValue,
  Keys,
  keyParams,
  oneOf,
  type Period,
  periodsOf,
  SluiceError,
  Table,
  Type,
  timeWindow,
  timeZone,
  View,
} from 'sluice-pm/sdk';
import {
  type Focus,
  MEASURES,
  NEED_STARTS,
  Profiler,
  profileColumns,
  type ResourceMeasure,
  ResourceProfiles,
  ResourceTimeline,
} from './profiles.js';

const MOST_ROWS = 1_000_000;
const MOST_LINES = 8;
const text = (description: string) => Type.Optional(Type.String({ description }));
const params = {
  resource: text('The one resource to measure. By default, all.'),
  activity: text('The activity whose frequency and mean duration are measured.'),
  other: text('The resource with whom the interaction is counted.'),
  from: text('Where the window begins, such as 2024-03-01. By default, with the log.'),
  to: text('Where the window ends; this time is outside it. By default, with the log.'),
  timezone: text('The zone of the window and of calendar periods. By default UTC.'),
  ...keyParams,
};

type Args = { log: EventLog; from?: string; to?: string; timezone?: string } & Focus & AttributeKeys;

function prepare(
  { log, ...given }: Args,
  context: Context,
): { profiler: Profiler; from: number; to: number; closed: boolean } {
  const bounds = timeWindow(given);
  const remark = openCasesRemark(log);
  if (remark) context.warn(remark);
  const profiler = new Profiler(new EventFacts(log, given, context.warn), given);
  const [from, to] = profiler.span().map((edge, at) => (bounds && Number.isFinite(bounds[at]) ? bounds[at] : edge));
  return { profiler, from, to, closed: given.to === undefined };
}

function startsRemark({ log, startKey = Keys.start }: Args): { remark?: string } {
  if (log.eventAttributes.has(startKey)) return {};
  return {
    remark:
      'Workload, multitasking and activity duration need start times, which the log lacks. Name their column with start= on read, or add pair-lifecycle.',
  };
}

@Analyser({
  id: 'resource-profile',
  title: "Measure each resource's work",
  summary: 'Measures what each resource did in a window of time, in eleven ways.',
  keywords: ['workload', 'utilisation', 'employee', 'utilization', 'busy', 'staff', 'multitasking'],
  description:
    "An event or a case counts where it ends. Workload and multitasking take every event's overlap with the window.",
  references: [
    {
      authors: [
        'Pika, Anastasiia',
        'Leyer, Michael',
        'Wynn, Moe T.',
        'Fidge, Colin J.',
        'ter Hofstede, Arthur H. M.',
        'van der Aalst, Wil M. P.',
      ],
      title: 'Mining Resource Profiles from Event Logs',
      year: 2017,
      journal: 'ACM Transactions on Management Information Systems',
    },
  ],
  examples: [
    "read example.xes | resource-profile from=2024-02-01 to=2024-03-01 activity='Check credit' other='Sales 1'",
  ],
  inputs: { log: EventLog },
  outputs: { profiles: ResourceProfiles },
  params,
})
export class ProfileResources {
  run(args: Args, context: Context) {
    const { profiler, from, to, closed } = prepare(args, context);
    const [rows] = profiler.profiles([from, to], closed, context);
    return { profiles: Object.assign(new ResourceProfiles(rows, profileColumns(args.log.clock)), startsRemark(args)) };
  }
}

@Analyser({
  id: 'resource-timeline',
  title: "Follow each resource's work over time",
  summary: 'Gives the measures of resource-profile for each day, week or month.',
  keywords: ['workload', 'employee'],
  description: 'Weeks begin on Monday. The first and the last period are cut to the window.',
  examples: ['read example.xes | resource-timeline period=week'],
  inputs: { log: EventLog },
  outputs: { timeline: ResourceTimeline },
  params: {
    period: oneOf(['day', 'week', 'month'], { default: 'week', description: 'The length of a period.' }),
    ...params,
  },
})
export class ChartResources {
  run(args: Args & { period: Period }, context: Context) {
    const { profiler, from, to, closed } = prepare(args, context);
    const periods = periodsOf(from, closed ? to : to - 1, args.period, timeZone(args.timezone));
    if (periods.length * (args.resource === undefined ? profiler.resources.names.length : 1) > MOST_ROWS) {
      throw new SluiceError(
        `That is more than ${MOST_ROWS} rows.\nTake longer periods, or add resource=, from= or to=.`,
      );
    }
    const windows =
      periods.length === 0
        ? []
        : profiler.profiles([...periods.map(({ start }) => Math.max(from, start)), to], closed, context);
    const rows = windows.flatMap((profiles, at) =>
      profiles.map((profile) => ({ period: periods[at].label, ...profile })),
    );
    const columns = [{ key: 'period', label: 'Period' }, ...profileColumns(args.log.clock)];
    return { timeline: Object.assign(new ResourceTimeline(rows, columns), startsRemark(args)) };
  }
}

type Profiles = ResourceProfiles | ResourceTimeline;

const isUnknown = ({ remark }: Profiles, measure: string): boolean =>
  remark !== undefined && NEED_STARTS.includes(measure);
const remarkBlocks = ({ remark }: Profiles): Block[] => (remark ? [{ kind: 'text', text: remark, tone: 'muted' }] : []);

/** The measures that some row has, with the number of events first. */
function measuresOf(profiles: Profiles): ResourceMeasure[] {
  const all = new Set<ResourceMeasure>(['activityCompletions', ...(Object.keys(MEASURES) as ResourceMeasure[])]);
  return [...all].filter(
    (measure) => !isUnknown(profiles, measure) && profiles.rows.some((row) => row[measure] !== null),
  );
}

function tableOf(profiles: Profiles): Block {
  const { rows, columns } = profiles;
  const measures: string[] = measuresOf(profiles);
  const shown = rows.slice(0, 5000);
  const title =
    shown.length < rows.length
      ? `The first ${formatValue(shown.length)} of ${formatValue(rows.length)} rows`
      : undefined;
  return {
    kind: 'table',
    title,
    table: new Table(
      shown,
      columns.filter(({ key }) => !(key in MEASURES) || measures.includes(key)),
    ),
  };
}

@View({
  id: 'resource-profile-view',
  summary: 'Shows the measures of resources.',
  inputs: { profiles: ResourceProfiles },
})
export class ResourceProfilesView {
  run({ profiles }: { profiles: ResourceProfiles }) {
    if (profiles.length !== 1)
      return { view: new Display('Resource profiles', [tableOf(profiles), ...remarkBlocks(profiles)]) };
    const [profile] = profiles.rows;
    const figures = profiles.columns.slice(1).map(({ key, label = key, format }) => ({
      label,
      format,
      value: isUnknown(profiles, key) ? null : profile[key as ResourceMeasure],
    }));
    return {
      view: new Display(`Profile of ${profile.resource}`, [{ kind: 'figures', figures }, ...remarkBlocks(profiles)]),
    };
  }
}

@View({
  id: 'resource-timeline-view',
  summary: 'Charts each measure of resources over time.',
  inputs: { timeline: ResourceTimeline },
})
export class ResourceTimelineView {
  run({ timeline }: { timeline: ResourceTimeline }) {
    const events = new Map<string, number>();
    for (const { resource, activityCompletions } of timeline)
      events.set(resource, (events.get(resource) ?? 0) + (activityCompletions ?? 0));
    const busiest = [...events].sort((a, b) => b[1] - a[1]).slice(0, MOST_LINES);
    const lines = busiest.map(([name]) => ({ name, rows: timeline.rows.filter(({ resource }) => resource === name) }));
    const caption = events.size > MOST_LINES ? `The ${MOST_LINES} busiest of ${events.size} resources.` : undefined;
    const tabs = measuresOf(timeline).map((measure) => {
      const { label = measure, format } = timeline.columns.find(({ key }) => key === measure) ?? {};
      const series = lines.map(({ name, rows }) => ({
        name,
        points: rows.flatMap((row) => (row[measure] === null ? [] : [[Date.parse(row.period), row[measure]] as const])),
      }));
      const chart: Block = {
        kind: 'chart',
        caption,
        chart: { type: 'lines', series, x: { label: 'Period', format: 'time' }, y: { label, format } },
      };
      return { label, blocks: [chart] };
    });
    return {
      view: new Display('Resources over time', [
        ...(tabs.length > 0 ? [{ kind: 'tabs', tabs } as const] : []),
        tableOf(timeline),
        ...remarkBlocks(timeline),
      ]),
    };
  }
}
