import {
  Analyser,
  type Block,
  type Context,
  Display,
  EventFacts,
  EventLog,
  keyParams,
  optional,
  Table,
  Type,
  View,
} from 'sluice-pm/sdk';
import { diagnoseGroups, GroupDiagnostics } from './groups.js';
import { discoverRoles, Roles } from './roles.js';

const MOST_CONTRIBUTORS = 5;
const MOST_HEATED = 40;
const keys = { resourceKey: keyParams.resourceKey, activityKey: keyParams.activityKey };

interface Logged {
  log: EventLog;
  resourceKey: string;
  activityKey?: string;
}

@Analyser({
  id: 'roles',
  title: 'Find roles from who does what',
  summary: 'Groups activities into roles, by who does them.',
  keywords: ['organisation', 'resource', 'cluster', 'who does what', 'organization'],
  description: "The two most similar roles merge, again and again. Similarity is Σmin / Σmax of the resources' shares.",
  references: [
    {
      authors: ['Burattin, Andrea', 'Sperduti, Alessandro', 'Veluscek, Marco'],
      title: 'Business Models Enhancement through Discovery of Roles',
      year: 2013,
      conference: 'IEEE Symposium on Computational Intelligence and Data Mining (CIDM 2013)',
    },
  ],
  examples: ['read example.xes | roles threshold=0.5'],
  inputs: { log: EventLog },
  outputs: { roles: Roles },
  params: {
    threshold: Type.Number({
      minimum: 0,
      maximum: 1,
      default: 0.65,
      description: 'Roles merge while their similarity is above this.',
    }),
    ...keys,
  },
})
export class DiscoverRoles {
  run({ log, threshold, ...given }: Logged & { threshold: number }, context: Context) {
    return { roles: discoverRoles(new EventFacts(log, given, context.warn), threshold, context) };
  }
}

@View({ id: 'roles-view', summary: 'Shows roles with the weight of each resource.', inputs: { roles: Roles } })
export class RolesView {
  run({ roles }: { roles: Roles }) {
    const rows = roles.rows.flatMap(({ activities, resources }, at) => {
      const counts = Object.entries(resources).sort((a, b) => b[1] - a[1]);
      const total = counts.reduce((sum, [, count]) => sum + count, 0);
      return counts.map(([resource, events]) => ({
        role: at + 1,
        activities,
        resource,
        events,
        weight: events / total,
      }));
    });
    const table = new Table(rows, [
      { key: 'role', label: 'Role' },
      { key: 'activities', label: 'Activities' },
      { key: 'resource', label: 'Resource' },
      { key: 'events', label: 'Events' },
      { key: 'weight', label: 'Weight', format: 'percent' },
    ]);
    const cells = rows.map(({ activities, resource, weight }) => [activities.join(', '), resource, weight] as const);
    return {
      view: new Display('Roles', [
        heatMap(cells, 'Weight', "Each resource's share of a role's events."),
        { kind: 'table', table },
      ]),
    };
  }
}

@Analyser({
  id: 'group-diagnostics',
  title: 'Show which group does what',
  summary: "Measures each group's focus on, stake in and coverage of each activity.",
  keywords: ['team', 'department', 'who does what'],
  description: "With roles, a group is a role's resources, with all that they did. Such groups may overlap.",
  references: [
    {
      authors: ['Yang, Jing', 'Ouyang, Chun', 'van der Aalst, Wil M. P.', 'ter Hofstede, Arthur H. M.', 'Yu, Yang'],
      title: 'OrdinoR: A Framework for Discovering, Evaluating, and Analyzing Organizational Models Using Event Logs',
      year: 2022,
      journal: 'Decision Support Systems',
    },
  ],
  examples: ['read example.xes | group-diagnostics group=org:group', 'read example.xes | roles | group-diagnostics'],
  inputs: { log: EventLog, roles: optional(Roles) },
  outputs: { groups: GroupDiagnostics },
  params: {
    group: Type.Optional(
      Type.String({
        description: 'The attribute of the group. By default, the roles if there are any, or else org:group.',
      }),
    ),
    ...keys,
  },
})
export class DiagnoseGroups {
  run({ log, roles, group, ...given }: Logged & { roles?: Roles; group?: string }, context: Context) {
    if (roles && group === undefined)
      context.note('The groups are the roles. Add group= to take an attribute instead.');
    return { groups: diagnoseGroups(new EventFacts(log, given, context.warn), group ?? roles ?? 'org:group') };
  }
}

@View({
  id: 'group-diagnostics-view',
  summary: 'Shows group diagnostics as heat maps and a table.',
  inputs: { groups: GroupDiagnostics },
})
export class GroupDiagnosticsView {
  run({ groups }: { groups: GroupDiagnostics }) {
    const measures = [
      ['focus', 'Focus', "The activity's share of the group's events."],
      ['stake', 'Stake', "The group's share of the activity's events."],
      ['coverage', 'Coverage', "The share of the group's members who did the activity."],
    ] as const;
    const tabs = measures.map(([key, label, caption]) => ({
      label,
      blocks: [
        heatMap(
          groups.rows.map((row) => [row.group, row.activity, row[key]] as const),
          label,
          caption,
        ),
      ],
    }));
    const rows = groups.rows.map((row) => ({ ...row, contribution: mainContributors(row.contribution) }));
    return {
      view: new Display('Group diagnostics', [
        { kind: 'tabs', tabs },
        { kind: 'table', table: new Table(rows, groups.columns) },
      ]),
    };
  }
}

function mainContributors(contribution: Readonly<Record<string, number>>): string {
  const all = Object.entries(contribution).sort((a, b) => b[1] - a[1]);
  const named = all.slice(0, MOST_CONTRIBUTORS).map(([resource, events]) => `${resource}: ${events}`);
  return named.join(', ') + (all.length > named.length ? `, and ${all.length - named.length} more` : '');
}

function heatMap(cells: readonly (readonly [string, string, number])[], label: string, caption: string): Block {
  const all = [0, 1].map((axis) => [...new Set(cells.map((cell) => cell[axis] as string))]);
  const [rows, columns] = all.map((names) => names.slice(0, MOST_HEATED));
  const values = rows.map(() => columns.map((): number | null => null));
  for (const [row, column, value] of cells) {
    if (rows.includes(row) && columns.includes(column)) values[rows.indexOf(row)][columns.indexOf(column)] = value;
  }
  const part = all.some(({ length }) => length > MOST_HEATED)
    ? ` It shows the first ${MOST_HEATED} rows and columns.`
    : '';
  return {
    kind: 'chart',
    caption: caption + part,
    chart: { type: 'heat', rows, columns, values, value: { label, format: 'percent' } },
  };
}
