// Roles as sets of activities that much the same people do, after Burattin, Sperduti and Veluscek (2013).
import { type EventFacts, formatValue, type Monitor, SluiceError, Table } from 'sluice-pm/sdk';
import { addTo, byCodePoint, crossCounts, named, sumOf } from './work.js';

/** Roles, the busiest first: their activities in code-point order, and each resource's number of events. */
export class Roles extends Table<{
  readonly activities: readonly string[];
  readonly resources: Readonly<Record<string, number>>;
}> {
  static override readonly typeId: string = 'Roles';
}

/** Every two roles are compared, so the time grows with the square of their number. */
const MOST_PROFILES = 3000;

interface Role {
  readonly activities: string[];
  readonly counts: Map<number, number>;
  readonly total: number;
  /** The most similar of the roles after it, once that is known. */
  best?: { readonly role?: Role; readonly similarity: number };
}

/** Merges the two most similar roles while their similarity is above the threshold. */
export function discoverRoles(facts: EventFacts, threshold: number, monitor: Monitor): Roles {
  const [activities, resources] = [facts.activities(), facts.resources()];
  let roles = crossCounts(activities, resources)
    .map((counts, code): Role => ({ activities: [activities.names[code]], counts, total: sumOf(counts) }))
    .filter(({ total }) => total > 0)
    .sort((a, b) => byCodePoint(a.activities[0], b.activities[0]));
  if (threshold < 1) roles = mergeAlike(roles);
  if (threshold < 1 && roles.length > MOST_PROFILES)
    throw new SluiceError(
      `The log has ${formatValue(activities.names.length)} activities, and ${formatValue(roles.length)} of them differ in who does them; the limit is ${formatValue(MOST_PROFILES)}.\nIs the activity column right? Choose another with activity= on read, or with classify keys=.`,
    );
  while (threshold < 1) {
    let [first, most]: [Role | undefined, number] = [undefined, threshold];
    for (const [at, role] of roles.entries()) {
      if (!role.best) monitor.checkpoint();
      role.best ??= nearest(role, roles.slice(at + 1));
      if (role.best.similarity > most) [first, most] = [role, role.best.similarity];
    }
    const second = first?.best?.role;
    if (!first || !second) break;
    const merged: Role = {
      activities: [...first.activities, ...second.activities],
      counts: addTo(first.counts, second.counts),
      total: first.total + second.total,
    };
    const place = roles.indexOf(first);
    roles = roles.with(place, merged).filter((role) => role !== second);
    for (const [at, role] of roles.entries()) {
      if (role.best?.role === first || role.best?.role === second) role.best = undefined;
      else if (role.best && at < place && similarity(role, merged) >= role.best.similarity) role.best = undefined;
    }
  }
  const rows = roles
    .sort((a, b) => b.total - a.total)
    .map((role) => ({ activities: role.activities.sort(byCodePoint), resources: named(role.counts, resources.names) }));
  return new Roles(rows, [{ key: 'activities' }, { key: 'resources' }]);
}

/** Roles with the very same shares would merge first, and keep those shares, so no comparison is needed for them. */
function mergeAlike(roles: readonly Role[]): Role[] {
  const byShares = new Map<string, Role>();
  for (const role of roles) {
    const shares = [...role.counts]
      .sort(([a], [b]) => a - b)
      .map(([resource, count]) => `${resource}:${count / role.total}`)
      .join();
    const twin = byShares.get(shares);
    twin?.activities.push(...role.activities);
    byShares.set(
      shares,
      twin ? { ...twin, counts: addTo(twin.counts, role.counts), total: twin.total + role.total } : role,
    );
  }
  return [...byShares.values()];
}

function nearest(role: Role, others: readonly Role[]): NonNullable<Role['best']> {
  let best: NonNullable<Role['best']> = { similarity: -1 };
  for (const other of others) {
    const found = similarity(role, other);
    if (found > best.similarity) best = { role: other, similarity: found };
  }
  return best;
}

/** Σmin / Σmax of the resources' shares. Scaled to whole numbers it is exact, and Σmax follows from Σmin. */
function similarity(a: Role, b: Role): number {
  let least = 0;
  a.counts.forEach((count, resource) => {
    least += Math.min(count * b.total, (b.counts.get(resource) ?? 0) * a.total);
  });
  return least / (2 * a.total * b.total - least);
}
