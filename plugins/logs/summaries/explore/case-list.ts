// A row for each case. Of a large log it lists some, and chooses them from all.
import { counted, durationFormat } from 'sluice-pm/experimental';
import { type Action, type Block, caseTimes, type EventLog, formatValue, Keys, Table } from 'sluice-pm/sdk';
import { keepOrRemove } from '../map-actions.js';
import { lowest } from './lowest.js';
import { timelineAction } from './timeline.js';

export interface CaseListSettings {
  sort: keyof typeof ORDERS;
  search?: string;
}

const MAX_CASES = 50_000;
const MAX_ATTRIBUTES = 6;
/** A click on a heading sorts only the listed rows, so they include this many from either end of each column. */
const EXTREMES = 200;

const ORDERS = {
  log: ['index', 1],
  slowest: ['seconds', -1],
  fastest: ['seconds', 1],
  earliest: ['start', 1],
  latest: ['start', -1],
  'most events': ['events', -1],
  'fewest events': ['events', 1],
} as const;

type KeyOf = (index: number) => number;

export function caseList(log: EventLog, { sort, search = '' }: CaseListSettings): Block {
  const { offsets, caseAttributes } = log;
  const { starts, seconds } = caseTimes(log);
  const allKeys = caseAttributes.keys().filter((key) => key !== Keys.name);
  const keys = allKeys.slice(0, MAX_ATTRIBUTES);
  const measures = {
    index: (index) => index,
    events: (index) => offsets.get(index + 1) - offsets.get(index),
    start: (index) => starts[index],
    seconds: (index) => seconds[index],
  } satisfies Record<string, KeyOf>;
  const found = casesWith(log, search.trim().toLowerCase(), allKeys);
  const [measure, sign] = ORDERS[sort];
  const first = lowest(found, (index) => sign * measures[measure](index), MAX_CASES);
  const isCut = first.length < found.length;
  const columns = [measures.events, measures.start, measures.seconds, ...keys.map((key) => numbersOf(log, key))];
  const extremes = isCut ? columns.flatMap((keyOf) => extremesOf(found, keyOf)) : [];
  const cases = [...new Set([...first, ...extremes])].map((index) => log.caseAt(index));
  const rows = cases.map((each) => ({
    ...{ id: each.id, events: each.length, start: starts[each.index], seconds: seconds[each.index] },
    ...Object.fromEntries(keys.map((key) => [`case:${key}`, each.get(key)])),
  }));
  const table = new Table(rows, [
    { key: 'id', label: 'Case' },
    { key: 'events', label: 'Events' },
    { key: 'start', label: 'Start (UTC)', format: 'time' },
    { key: 'seconds', label: 'Duration', format: durationFormat(log.clock) },
    ...keys.map((key) => ({ key: `case:${key}`, label: key })),
  ]);
  const remarks = [
    search.trim() && `"${search.trim()}" is in ${formatValue(found.length)} of ${counted(log.caseCount, 'case')}.`,
    isCut &&
      `Listed: the first ${formatValue(MAX_CASES)} of ${formatValue(found.length)} cases, and the ${EXTREMES} highest and lowest by each number and time. "Sort all by" and "Search all" act on every case, but the table's own headings and box only on these.`,
    keys.length < allKeys.length &&
      `Shown: ${keys.length} of ${allKeys.length} attributes. A case's timeline has them all.`,
  ];
  const shared = sharedIds(
    log,
    rows.map(({ id }) => id),
  );
  const rowActions = cases.map(({ id, index }) => caseActions(log, id, shared.has(id) ? index : undefined));
  return { kind: 'table', table, caption: remarks.filter(Boolean).join(' ') || undefined, rowActions };
}

/** The indices of the cases with this text in their id or in one of these attributes. */
function casesWith(log: EventLog, text: string, keys: readonly string[]): Int32Array {
  const all = new Int32Array(log.caseCount).map((_, index) => index);
  if (text === '') return all;
  const has = (value: unknown): boolean =>
    value !== undefined && (value instanceof Date ? formatValue(value) : String(value)).toLowerCase().includes(text);
  return all.filter((index) => {
    const each = log.caseAt(index);
    return has(each.id) || keys.some((key) => has(each.get(key)));
  });
}

function numbersOf({ caseAttributes }: EventLog, key: string): KeyOf {
  const [numbers, times] = [caseAttributes.numbers(key), caseAttributes.times(key)];
  return (index) => (Number.isNaN(numbers.get(index)) ? times.get(index) : numbers.get(index));
}

function extremesOf(indices: Int32Array, keyOf: KeyOf): number[] {
  return [1, -1]
    .flatMap((sign) => lowest(indices, (index) => sign * keyOf(index), EXTREMES))
    .filter((index) => !Number.isNaN(keyOf(index)));
}

/** Those of these ids that several cases have. */
function sharedIds(log: EventLog, ids: readonly string[]): Set<string> {
  const [unseen, listed, shared] = [new Set(ids), new Set(ids), new Set<string>()];
  for (const { id } of log.cases()) if (listed.has(id) && !unseen.delete(id)) shared.add(id);
  return shared;
}

/** An id lasts when earlier filters change, so the position is given only where the id is not enough. */
function caseActions(log: EventLog, id: string, index: number | undefined): Action[] {
  const args = { ids: [id], ...(index !== undefined && { indices: [index] }) };
  return [
    timelineAction(index === undefined ? 'Show its timeline' : 'Show the first case with this id', id),
    ...keepOrRemove('this case', { step: 'filter-cases', args, cases: 1 }, log.caseCount),
  ];
}
