// Variants, cases, and one case's timeline.
import { durationFormat, listedVariants, openMarks } from 'sluice-pm/experimental';
import { type Block, caseTimes, type EventLog, formatValue, type LogCase, Table } from 'sluice-pm/sdk';
import { keepOrRemove } from '../map-actions.js';
import { variantTable } from '../variants.js';

const [MOST_CASES, MOST_ATTRIBUTES, MOST_SPANS] = [50_000, 6, 500];

const timelineOf = (label: string, id: string) => ({ label, step: 'case-timeline', args: { id } });

export function variantList(log: EventLog): Block {
  const { count, caption } = listedVariants(log);
  const variants = log.variants().slice(0, count);
  const rowActions = variants.map(({ activities, cases, caseIndices }) => [
    ...keepOrRemove(
      'the cases of this variant',
      { step: 'filter-variants', args: { sequence: activities }, cases },
      log.caseCount,
    ),
    timelineOf('Show its first case', log.caseAt(caseIndices[0]).id),
  ]);
  return { kind: 'table', caption, table: variantTable(variants, log.caseCount), rowActions };
}

export function caseList(log: EventLog): Block {
  const { starts, seconds } = caseTimes(log);
  const keys = log.caseAttributes
    .keys()
    .filter((key) => key !== 'concept:name')
    .slice(0, MOST_ATTRIBUTES);
  const cases = Array.from({ length: Math.min(MOST_CASES, log.caseCount) }, (_, index) => log.caseAt(index));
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
  return {
    ...{ kind: 'table', table },
    caption:
      cases.length < log.caseCount
        ? `The first ${formatValue(MOST_CASES)} of ${formatValue(log.caseCount)} cases. Filter the log to see others.`
        : undefined,
    rowActions: cases.map(({ id }) => [
      timelineOf('Show its timeline', id),
      ...keepOrRemove('this case', { step: 'filter-cases', args: { ids: [id] }, cases: 1 }, log.caseCount),
    ]),
  };
}

export function timeline(log: EventLog, { events, seconds, index }: LogCase): Block[] {
  const timed = events.filter(({ time }) => time).slice(0, MOST_SPANS);
  const lanes = [...new Set(timed.map(({ activity }) => activity))];
  const spans = timed.map(({ activity, start, time, resource }) => ({
    ...{ lane: lanes.indexOf(activity), from: Number(start), to: Number(time) },
    tooltip: [activity, formatValue(time), resource].filter(Boolean).join('\n'),
  }));
  const extent = openMarks(log)?.flags[index]
    ? 'so far; the case is open'
    : `in ${formatValue(seconds, durationFormat(log.clock))}`;
  const caption = `${formatValue(events.length)} events ${extent}.`;
  return spans.length > 0
    ? [
        {
          kind: 'chart',
          title: 'Timeline',
          caption,
          chart: { type: 'spans', lanes, series: [{ name: 'Events', spans }] },
        },
      ]
    : [];
}
