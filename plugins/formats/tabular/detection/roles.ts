import { didYouMean, InputError } from 'sluice-pm/sdk';
import type { Sheet } from '../sources/sheet.js';
import type { TextColumn } from '../sources/text-column.js';
import { holdsClocks, holdsCompactDates, holdsCounts, holdsDates } from './dates/date-column.js';
import { caseKeyOf, plainName, ROLES, type Role, rankOf } from './role-names.js';
import { guessCaseAndActivity, holdsLifecycle, holdsObjects } from './role-values.js';
import { statusChange } from './status-change.js';

const [SAMPLED_ROWS, LEAST_REPEATS] = [4000, 4];

/** Part of the name of a date, as in SAP's UDATE, ERDAT and CPUDT. */
const DATE_NAME = /dat|dt$|day|tag$|time|stamp/;

export type Roles = Partial<Record<Role, TextColumn>> & { case: TextColumn; activity: TextColumn };

/**
 * Gives each role a column: the one asked for, else by name, else by values. `guessed` lists the last kind, and
 * `rivals` has a column whose values fit such a role nearly as well.
 */
export function findRoles(
  sheet: Sheet,
  asked: Partial<Record<Role | 'dateFormat', string>>,
): { roles: Roles; guessed: Role[]; rivals: Partial<Roles> } {
  const rivals: Partial<Roles> = {};
  const roles: Partial<Roles> = {};
  const guessed: Role[] = [];
  for (const role of ROLES) roles[role] = asked[role] === undefined ? undefined : columnNamed(sheet, role, asked[role]);
  const isOpen = (role: Role): boolean => !roles[role] && asked[role] === undefined;
  const free = (): TextColumn[] => sheet.columns.filter((column) => !Object.values(roles).includes(column));
  const ofEvents = (): TextColumn[] => free().filter((column) => column.size > 1 && !caseKeyOf(column.name));
  const guess = (role: Role, column?: TextColumn): void => {
    if (!column || !isOpen(role)) return;
    roles[role] = column;
    guessed.push(role);
  };

  for (const role of ROLES.filter(isOpen)) {
    const all = role === 'case' || sheet.length === 0 ? free() : ofEvents();
    const unfit = (role === 'time' || role === 'start') && roles.case ? datesOfCases(sheet, roles.case) : [];
    const candidates = all.filter((column) => !unfit.includes(column));
    roles[role] = byName(
      role,
      candidates,
      asked.dateFormat !== undefined || !candidates.some((column) => holdsDates(column) || holdsCompactDates(column)),
    );
  }
  if (isOpen('activity')) roles.activity = statusChange(ofEvents())?.after;
  guess(
    'lifecycle',
    ofEvents().find((column) => holdsLifecycle(column, roles.activity !== undefined)),
  );
  if (isOpen('time')) {
    // Among columns that do not say what they are, a case's deadline varies less than the times of its events.
    const spelt = ofEvents().filter(holdsDates);
    const all =
      spelt.length > 0
        ? spelt
        : ofEvents().filter((column) => DATE_NAME.test(plainName(column.name)) && holdsCompactDates(column));
    const fixed = roles.case ? fixedWithinCases(sheet, roles.case, all) : [];
    const dated = fixed.length < all.length ? all.filter((column) => !fixed.includes(column)) : all;
    const most = Math.max(...dated.map(({ size }) => size));
    const varied = dated.filter(({ size }) => size * 2 > most);
    if (varied.length === 2 && isOpen('start')) guess('start', varied.shift());
    if (varied.length === 1 || !roles.start) guess('time', varied[0]);
    if (isOpen('time') && roles.start) [roles.time, roles.start] = [roles.start, undefined];
  }
  if ((isOpen('case') || isOpen('activity')) && sheet.length > 0) {
    const [found, ...others] = guessCaseAndActivity(
      sheet.length,
      ofEvents().filter((column) => !holdsDates(column)),
      roles,
    );
    for (const role of ['case', 'activity'] as const) {
      guess(role, found?.[role]);
      rivals[role] = others.find((pair) => pair[role] !== found[role] && pair.score * 2 > found.score)?.[role];
    }
  }
  const missing = (['case', 'activity'] as const).filter((role) => !roles[role]);
  if (missing.length === 0) return { roles: roles as Roles, guessed, rivals };
  const cure = `Add ${missing.map((role) => `${role}=`).join(' and ')} with one of: ${listColumns(sheet)}`;
  const hint =
    sheet.columns.length === 1 && 'separator' in sheet.detected
      ? '\nIf that is several columns, add separator=. If each line is a trace, add format=traces.'
      : sheet.columns.some(holdsObjects)
        ? '\nA key inside one of them is written as COLUMN.KEY.'
        : '';
  throw new InputError({ file: sheet.file }, `no column is clearly the ${missing.join(' or the ')}.`, cure + hint);
}

/** A contract's "End Date" is no time of its events, if another date does change within cases. */
function datesOfCases(sheet: Sheet, caseColumn: TextColumn): TextColumn[] {
  const dated = sheet.columns.filter(holdsDates);
  const fixed = fixedWithinCases(sheet, caseColumn, dated);
  const isTime = (column: TextColumn) => !fixed.includes(column) && rankOf('time', column.name) !== undefined;
  return dated.some(isTime) ? fixed : [];
}

/** Those of several columns of dates that never change within a case. */
function fixedWithinCases(
  { columns, length }: Sheet,
  caseColumn: TextColumn,
  dated: readonly TextColumn[],
): TextColumn[] {
  if (dated.length < 2) return [];
  const firstRows = new Map<number, number>();
  const repeats: [first: number, later: number][] = [];
  for (let row = 0; row < Math.min(length, SAMPLED_ROWS); row++) {
    const first = firstRows.get(caseColumn.codes.get(row));
    if (first === undefined) firstRows.set(caseColumn.codes.get(row), row);
    else repeats.push([first, row]);
  }
  // A day that is the same throughout a case may yet have its times of day in another column.
  if (repeats.length < LEAST_REPEATS || columns.some(holdsClocks)) return [];
  return dated.filter(({ codes }) =>
    repeats.every(([first, later]) => codes.get(first) !== 0 && codes.get(first) === codes.get(later)),
  );
}

/** A column named as a time must hold times, if any column does. If none does, its values are reported as wrong. */
function byName(role: Role, columns: readonly TextColumn[], anyValues: boolean): TextColumn | undefined {
  const ranked = columns
    .map((column) => ({ column, rank: rankOf(role, column.name) ?? -1 }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank)
    .map(({ column }) => column);
  if (role === 'time' || role === 'start') {
    const fitting = ranked.find((column) => holdsDates(column) || holdsCounts(column));
    return (
      fitting ?? (anyValues ? ranked.find((column) => column.sample().some((text) => /\d/.test(text))) : undefined)
    );
  }
  return ranked[0];
}

export function columnNamed(sheet: Sheet, role: Role | 'order', name: string): TextColumn | undefined {
  const { columns } = sheet;
  const found =
    columns.find((column) => column.name === name) ??
    columns.find((column) => plainName(column.name) === plainName(name) && plainName(name) !== '') ??
    (/^\d+$/.test(name) ? columns[Number(name) - 1] : undefined);
  if (found || (/^(none)?$/i.test(name) && role !== 'case' && role !== 'activity')) return found;
  const suggestion = didYouMean(
    name,
    columns.map((column) => column.name),
  );
  throw new InputError(
    { file: sheet.file },
    `it has no column "${name}".${suggestion}`,
    `Give ${role}= one of: ${listColumns(sheet)}`,
  );
}

function listColumns({ columns }: Sheet): string {
  const names = columns.slice(0, 30).map(({ name }) => JSON.stringify(name.slice(0, 80)));
  return names.join(', ') + (columns.length > 30 ? ', …' : '');
}
