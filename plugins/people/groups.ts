// The diagnostics of resource groups of Yang et al. (2022).
import { type EventFacts, Table } from 'sluice-pm/sdk';
import type { Roles } from './roles.js';
import { addTo, crossCounts, named, sumOf } from './work.js';

/** One group's part in one activity. */
export interface GroupActivity {
  readonly group: string;
  readonly activity: string;
  /** The activity's share of the group's events. */
  readonly focus: number;
  /** The group's share of the activity's events. */
  readonly stake: number;
  /** The share of the group's members who did it. */
  readonly coverage: number;
  /** How often each of them did it. */
  readonly contribution: Readonly<Record<string, number>>;
}

/** A row for each group and each activity that it did. */
export class GroupDiagnostics extends Table<GroupActivity> {
  static override readonly typeId: string = 'GroupDiagnostics';
}

/** By activity, how many events each resource has. */
type Work = Map<number, Map<number, number>>;

/** A group is the events with one value of an attribute, or all the events of the members of a role. */
export function diagnoseGroups(facts: EventFacts, by: string | Roles): GroupDiagnostics {
  const [activities, resources] = [facts.activities(), facts.resources()];
  const totals = new Float64Array(activities.names.length);
  let groups: { name: string; work: Work }[];
  if (typeof by === 'string') {
    const { names, codes } = facts.categories(by, 'group', 'group');
    groups = names.map((name) => ({ name, work: new Map() }));
    for (let event = 0; event < codes.length; event++) {
      const [work, activity, resource] = [
        groups[codes.get(event)]?.work,
        activities.codes.get(event),
        resources.codes.get(event),
      ];
      if (!work || resource < 0) continue;
      work.set(activity, addTo(work.get(activity) ?? new Map(), [[resource, 1]]));
      totals[activity]++;
    }
  } else {
    const all = crossCounts(activities, resources);
    totals.set(all.map(sumOf));
    groups = by.rows.map((role) => {
      const done = all.map(
        (counts, activity) =>
          [
            activity,
            new Map([...counts].filter(([code]) => Object.hasOwn(role.resources, resources.names[code]))),
          ] as const,
      );
      return { name: role.activities.join(', '), work: new Map(done.filter(([, counts]) => counts.size > 0)) };
    });
  }
  const rows = groups.flatMap(({ name, work }) => {
    const members = [...work.values()].reduce(addTo, new Map<number, number>());
    const events = sumOf(members);
    const own = [...work].map(([activity, counts]) => ({
      group: name,
      activity: activities.names[activity],
      focus: sumOf(counts) / events,
      stake: sumOf(counts) / totals[activity],
      coverage: counts.size / members.size,
      contribution: named(counts, resources.names),
    }));
    return own.sort((a, b) => b.focus - a.focus);
  });
  return new GroupDiagnostics(rows, [
    { key: 'group', label: 'Group' },
    { key: 'activity', label: 'Activity' },
    { key: 'focus', label: 'Focus', format: 'percent' },
    { key: 'stake', label: 'Stake', format: 'percent' },
    { key: 'coverage', label: 'Coverage', format: 'percent' },
    { key: 'contribution', label: 'Contribution' },
  ]);
}
