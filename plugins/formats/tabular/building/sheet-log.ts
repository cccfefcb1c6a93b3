import { ianaName, offsetsIn, WatchedZone, zoneAttributes } from 'sluice-pm/plugins/local-time';
import { type Column, type Context, definedType, describePlace, type EventLog, Keys, LogBuilder } from 'sluice-pm/sdk';
import { ColumnTypes } from '../detection/column-types.js';
import type { Moments } from '../detection/dates/date-column.js';
import { doubtsAbout } from '../detection/doubts.js';
import { caseKeyOf, plainName, ROLES, type Role } from '../detection/role-names.js';
import { findRoles, type Roles } from '../detection/roles.js';
import { uniqueNames } from '../sources/grid.js';
import { MomentColumn } from '../sources/moment-column.js';
import type { Fault, Sheet } from '../sources/sheet.js';
import type { TextColumn } from '../sources/text-column.js';
import { momentWriter, textWriter } from '../writing/cell-writers.js';
import { type Copy, copyRows } from './copy-rows.js';
import { eventTimes } from './event-times.js';
import { faultyRows } from './faulty-rows.js';
import { dropFooter } from './footer.js';
import { joinClocks, joinNamedClocks } from './join-clocks.js';
import { fillUnnamedActivities, joinNamedKeys } from './join-columns.js';
import { addNestedKeys } from './nested-keys.js';
import { newestFirst } from './newest-first.js';
import { OrderedRows, sortByTime, timedRows, varyingColumns } from './order-rows.js';
import { findSorting } from './sorting-column.js';

/** What the user can say of a table. Whatever is left out is detected. */
export interface TableOptions extends Partial<Record<Role, string>> {
  order?: string;
  dateFormat?: string;
  timezone?: string;
  decimal?: 'point' | 'comma';
  skipBadRows?: boolean;
}

export type Reporter = Pick<Context, 'warn' | 'note' | 'checkpoint'> & {
  /** For a preview: told of the columns once they are chosen, and then of the rows that cannot be events. */
  found?(roles: Roles, faulty?: Column): void;
};

const ROLE_KEYS = {
  activity: Keys.name,
  time: Keys.time,
  start: Keys.start,
  resource: Keys.resource,
  lifecycle: Keys.lifecycle,
};
const ORDER_WORDS = { dmy: 'the day comes first', mdy: 'the month comes first', ymd: 'the year comes first' };

/** Makes a log of a table with a row per event. */
export function sheetToLog(sheet: Sheet, options: TableOptions, reporter: Reporter): EventLog {
  const { file } = sheet;
  const warn = (message: string): void => reporter.warn(`${file}: ${message}`);
  const watched = new WatchedZone(options.timezone);
  const { zone } = watched;
  for (const warning of sheet.warnings) warn(warning);
  const choice = chooseColumns(sheet, options, warn);
  const { roles, guessed } = choice;
  if (options.activity === undefined) fillUnnamedActivities(sheet, roles);
  joinClocks(sheet, roles, options);
  reporter.found?.(roles);
  const { moments, order } = eventTimes(sheet, roles, zone, options.dateFormat);
  if (guessed.includes('start') && guessed.includes('time')) putStartFirst(roles, moments);
  reporter.checkpoint();
  const onSkip = (count: number, first: Fault): void =>
    reporter.warn(`${describePlace({ file, ...first })}: ${first.problem} Rows skipped: ${count}.`);
  const faulty = faultyRows(sheet, roles, moments, options.skipBadRows ? onSkip : undefined);
  reporter.found?.(roles, faulty);
  const ordered = new OrderedRows(roles.case, faulty, sheet.columns.length, reporter);

  const sorting = findSorting(sheet, roles, options.order);
  const chosen = ROLES.flatMap((role) => (roles[role] ? `${role}=${JSON.stringify(roles[role].name)}` : []));
  if (sorting) chosen.push(`order=${JSON.stringify(sorting.column.name)}`);
  const [ends] = moments;
  const keepsRowOrder = !sorting && options.order !== undefined;
  const turned = ends && !keepsRowOrder ? newestFirst(timedRows(ordered, ...ends)) : undefined;
  if (turned) sheet.notes.push('the newest row comes first, so it is read from the bottom up');
  reporter.note(`${file}: ${[chosen.join(' '), ...sheet.notes, ...(order ? [ORDER_WORDS[order]] : [])].join('; ')}.`);
  for (const doubt of doubtsAbout(sheet, choice, options)) warn(doubt);
  if (turned === 'rows' && !sorting && ordered.caseCount < sheet.length)
    warn(
      'the events of each case have one time, and are read from the bottom up, as the table runs newest first. To keep the order of the rows, add order=none.',
    );
  const lookalikes = ordered.warning();
  if (lookalikes) warn(lookalikes);
  if (!roles.time && options.time === undefined && sheet.length > 0)
    warn(`no column holds times, so events keep the order of ${sorting ? `"${sorting.column.name}"` : 'the rows'}.`);

  const zoneName = ianaName(options.timezone);
  const offsetAt = zoneName === undefined ? undefined : offsetsIn(zoneName);
  const types = new ColumnTypes(sheet, {
    zone,
    offsetAt,
    order,
    dateFormat: options.dateFormat,
    decimal: options.decimal,
    warn,
  });
  const builder = new LogBuilder();
  const { ofEvents, ofCases } = keysOf(sheet, roles, ordered, warn);
  const writers = (keys: [TextColumn, string][], scope: 'event' | 'trace'): Copy[] =>
    keys.map(([column, key]) => {
      reporter.checkpoint();
      const writer = (scope === 'event' ? builder.events : builder.cases).writer(key);
      const times = key === Keys.time || key === Keys.start ? moments.get(column) : undefined;
      if (times) return { column, key, write: momentWriter(times, offsetAt) };
      const isText = Object.values(roles).includes(column);
      return {
        column,
        key,
        write: isText ? textWriter(column, writer) : types.writerFor(column, writer, definedType(key, scope)),
      };
    });
  builder.cases.writer(Keys.name);
  const copies = { ofEvents: writers(ofEvents, 'event'), ofCases: writers(ofCases, 'trace') };
  let untimed = 0;
  for (const batch of ordered.batches()) {
    untimed += sortByTime(batch, moments, sorting, turned !== undefined);
    copyRows(builder, batch, ordered, copies);
  }
  if (untimed > 0) warn(`${untimed} of the rows have no time; each stays behind the row before it in its case.`);
  for (const warning of watched.warnings()) warn(warning);
  const ownZone = roles.time instanceof MomentColumn ? roles.time.zoneName : undefined;
  return builder.finish({ attributes: zoneAttributes(options.timezone ?? ownZone) });
}

/** Makes the columns that the user names, finds the roles, and takes off any notes under the table. */
function chooseColumns(sheet: Sheet, options: TableOptions, warn: (message: string) => void) {
  addNestedKeys(sheet, [...ROLES.map((role) => options[role]), options.order]);
  joinNamedClocks(sheet, options);
  joinNamedKeys(sheet, options);
  const choice = findRoles(sheet, options);
  const footer = sheet.isFreeForm ? dropFooter(sheet, choice.roles) : undefined;
  const warning = footer ?? sheet.cutWarning;
  if (warning) warn(warning);
  return footer ? findRoles(sheet, options) : choice;
}

function putStartFirst(roles: Roles, moments: ReadonlyMap<TextColumn, Moments>): void {
  const [start, end] = [roles.start, roles.time].map(
    (column) => column && moments.get(column)?.times.get(column.codes.get(0)),
  );
  if (start !== undefined && end !== undefined && start > end) [roles.start, roles.time] = [roles.time, roles.start];
}

/** The key of each column, on events or on cases. */
function keysOf(sheet: Sheet, roles: Roles, ordered: OrderedRows, warn: (message: string) => void) {
  const ofEvents = Object.entries(ROLE_KEYS).flatMap(([role, key]): [TextColumn, string][] => {
    const column = roles[role as Role];
    return column ? [[column, key]] : [];
  });
  const ofCases: [TextColumn, string][] = [];
  const others = sheet.columns.filter((column) => column.size > 1 && !Object.values(roles).includes(column));
  const varying = varyingColumns(
    others.filter(({ name }) => caseKeyOf(name)),
    ordered,
  );
  for (const column of others) {
    const key = caseKeyOf(column.name);
    if (key && !varying.has(column)) ofCases.push([column, key]);
    else {
      if (key) warn(`column "${column.name}" varies within a case, so it is kept on the events.`);
      const isInstance = /^activityinstance(id)?$/.test(plainName(column.name));
      ofEvents.push([column, isInstance ? 'concept:instance' : column.name]);
    }
  }
  // A standard key is reserved even where its role is declined, or the column would take that role after all.
  const unique = (keys: [TextColumn, string][], reserved: string[]): [TextColumn, string][] => {
    const names = uniqueNames([...reserved, ...keys.map(([, key]) => key)]).slice(reserved.length);
    return keys.map(([column], index) => [column, names[index]]);
  };
  const declined = Object.entries(ROLE_KEYS).flatMap(([role, key]) => (roles[role as Role] ? [] : [key]));
  return { ofEvents: unique(ofEvents, declined), ofCases: unique(ofCases, [Keys.name]) };
}
