// What to tell the user where a table has a second plausible reading.
import type { Sheet } from '../sources/sheet.js';
import type { TextColumn } from '../sources/text-column.js';
import type { Role } from './role-names.js';
import { holdsItems, holdsLists } from './role-values.js';
import type { Roles } from './roles.js';
import { statusChange } from './status-change.js';

/** 1.23457E+15, or 15 digits and then zeros: what a spreadsheet leaves of a longer number. */
const ROUNDED = /^\d[.,]\d+E\+\d+$|^\d{15}0+$/i;

interface Choice {
  readonly roles: Roles;
  readonly guessed: readonly Role[];
  readonly rivals: Partial<Roles>;
}

const setting = (role: Role, ...columns: TextColumn[]): string =>
  `${role}=${JSON.stringify(columns.map(({ name }) => name).join(' + '))}`;

/** The warnings about the choice of columns. What the user has `asked` for is not questioned. */
export function doubtsAbout(
  sheet: Sheet,
  { roles, guessed, rivals }: Choice,
  asked: Partial<Record<Role, string>>,
): string[] {
  const doubts: string[] = [];
  const free = sheet.columns.filter((column) => !Object.values(roles).includes(column));
  const unsure = guessed.filter((role) => role === 'case' || role === 'activity');
  if (unsure.length > 0) {
    const others = unsure.flatMap((role) => (rivals[role] ? setting(role, rivals[role]) : []));
    const next = others.length > 0 ? ` The next likeliest: ${others.join(', ')}.` : '';
    doubts.push(
      `no name tells the ${unsure.join(' or the ')}, so the values did. If that is wrong, add ${unsure.join('= and ')}=.${next}`,
    );
  }
  const item = asked.case === undefined && !/case|trace/i.test(roles.case.name) ? free.find(holdsItems) : undefined;
  if (item)
    doubts.push(
      `a case is a whole "${roles.case.name}", with all its items. For a case per item, add ${setting('case', roles.case, item)}.`,
    );
  const change = statusChange([roles.activity, ...free]);
  if (change?.after === roles.activity && asked.activity === undefined)
    doubts.push(
      `a change is named by its new status. To name it by both, add ${setting('activity', change.before, change.after)}.`,
    );
  if (asked.case === undefined && holdsLists(roles.case))
    doubts.push(
      `"${roles.case.name}" holds lists, and each list is taken for a case. To read a CSV file as an object-centric log, add format=ocel-csv.`,
    );
  const ids = roles.case.sample();
  if (ids.length > 0 && ids.every((id) => ROUNDED.test(id)))
    doubts.push(`case ids such as ${ids[0]} look rounded by a spreadsheet, which merges cases. Export them as text.`);
  return doubts;
}
