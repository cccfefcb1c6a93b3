import { counted } from 'sluice-pm/experimental';
import {
  type Block,
  type Column,
  Display,
  type EventLog,
  formatValue,
  type Monitor,
  SluiceError,
  Table,
} from 'sluice-pm/sdk';
import { sheetToLog, type TableOptions } from './building/sheet-log.js';
import { ROLES } from './detection/role-names.js';
import type { Roles } from './detection/roles.js';
import type { Sheet } from './sources/sheet.js';

const [FIRST_ROWS, FAULTY_ROWS, MOST_COLUMNS] = [5, 5, 40];
const OTHER_CHOICES = {
  dateFormat: ['dd/MM/yyyy', 'MM/dd/yyyy', 'dd.MM.yyyy', 'unix', 'unix-ms', 'excel'],
  separator: ['comma', 'semicolon', 'tab', 'pipe'],
  encoding: ['utf-8', 'windows-1252', 'windows-1250', 'windows-1251', 'shift_jis', 'gb18030'],
  timezone: ['UTC', ...Intl.supportedValuesOf('timeZone')],
};

/** Reads a table as its importer would, and shows how far that got. */
export async function previewOf(
  options: TableOptions,
  monitor: Monitor,
  read: (warn: (text: string) => void) => Promise<Sheet>,
): Promise<{ view: Display; choices: Table }> {
  const blocks: Block[] = [];
  const warn = (text: string): void => void blocks.push({ kind: 'text', tone: 'warning', text });
  const state: { sheet?: Sheet; roles?: Roles; faulty?: Column } = {};
  try {
    state.sheet = await read(warn);
    const found = (roles: Roles, faulty?: Column): unknown => Object.assign(state, { roles, faulty });
    const log = sheetToLog(
      state.sheet,
      { ...options, skipBadRows: true },
      { warn, note() {}, checkpoint: monitor.checkpoint, found },
    );
    const skipped = blocks.findIndex((block) => block.kind === 'text' && block.text.includes(' Rows skipped: '));
    if (skipped >= 0 && !options.skipBadRows) {
      const text = (blocks[skipped] as { text: string }).text.replace('Rows skipped', 'Faulty rows');
      blocks[skipped] = { kind: 'text', tone: 'bad', text: `${text} Correct the file or the settings, or skip them.` };
    }
    blocks.unshift(
      skipped < 0
        ? { kind: 'text', tone: 'good', text: `✓ ${summaryOf(log)}` }
        : { kind: 'text', text: `Without the faulty rows: ${summaryOf(log)}` },
    );
  } catch (error) {
    // Being cancelled is no fault of the table.
    monitor.checkpoint();
    if (!(error instanceof SluiceError)) throw error;
    blocks.unshift({ kind: 'text', tone: 'bad', text: error.message });
  }
  const { sheet, roles, faulty } = state;
  if (sheet) blocks.push(tableOf(sheet, roles, faulty));
  const names = sheet?.columns.map(({ name }) => name) ?? [];
  const choices = [
    ...[...ROLES, 'order' as const].map((param) => ({
      ...{ param, detected: (param !== 'order' && roles?.[param]?.name) || null },
      options: param === 'case' || param === 'activity' ? names : [...names, 'none'],
    })),
    ...Object.entries(OTHER_CHOICES).map(([param, options]) => ({
      param,
      detected: sheet?.detected[param] ?? null,
      options,
    })),
  ];
  return { view: new Display('Preview', blocks), choices: new Table(choices) };
}

/** The first event's time in words, so that a day and a month that were swapped show. */
function summaryOf(log: EventLog): string {
  const time = log.eventCount > 0 ? log.eventAt(0).time : undefined;
  const date = time ? ` The first case starts on ${time.toUTCString().replace('GMT', 'UTC')}.` : '';
  return `${counted(log.caseCount, 'case')}, ${counted(log.eventCount, 'event')} and ${counted(log.activities.length, 'activity', 'activities')}.${date}`;
}

function tableOf(sheet: Sheet, roles?: Roles, faulty?: Column): Block {
  const shown: number[] = [];
  for (let row = 0; row < sheet.length && shown.length < FIRST_ROWS + FAULTY_ROWS; row++)
    if (row < FIRST_ROWS || faulty?.get(row)) shown.push(row);
  const columns = sheet.columns.slice(0, MOST_COLUMNS);
  const rows = shown.map((row) => ({
    line: faulty?.get(row)
      ? { text: String(sheet.lines.get(row)), tone: 'bad', symbol: '✗' }
      : String(sheet.lines.get(row)),
    ...columns.map((column) => column.value(column.codes.get(row))),
  }));
  const heads = columns.map((column, index) => {
    const role = ROLES.find((each) => roles?.[each] === column);
    return { key: String(index), label: role ? `${column.name} → ${role}` : column.name };
  });
  const cuts = [
    shown.length < sheet.length && `${shown.length} of ${formatValue(sheet.length)} rows`,
    columns.length < sheet.columns.length &&
      `the first ${columns.length} of ${formatValue(sheet.columns.length)} columns`,
  ].filter(Boolean);
  const caption = cuts.length > 0 ? `Shown: ${cuts.join(', and ')}.` : undefined;
  return { kind: 'table', caption, table: new Table(rows, [{ key: 'line', label: 'Line' }, ...heads]) };
}
