// How the cases end, and at what rates.
import { caseEnds, openMarks } from 'sluice-pm/experimental';
import { literalOf } from 'sluice-pm/plugins/expressions';
import { type Block, type EventLog, formatValue, Table } from 'sluice-pm/sdk';
import { type Finding, keep, percent } from './finding.js';

const MAX_NAMED = 4;

export function endsFinding(log: EventLog): Finding | undefined {
  const { ends, seemOpen, stalled } = caseEnds(log);
  if (ends.length === 0) return undefined;
  const marks = openMarks(log);
  const counts = new Map(ends.map((end) => [end, 0]));
  const stops = new Map<string | undefined, number>();
  let lacking = 0;
  let endingRightThere = 0;
  for (const { activities, caseIndices } of log.variants()) {
    const end = activities.findLast((activity) => counts.has(activity));
    const cases = marks ? caseIndices.filter((index) => !marks.flags[index]).length : caseIndices.length;
    const last = activities.at(-1);
    if (end === undefined) {
      lacking += cases;
      stops.set(last, (stops.get(last) ?? 0) + cases);
    } else counts.set(end, (counts.get(end) ?? 0) + cases);
    if (end !== undefined && end === last) endingRightThere += cases;
  }
  const listed = ends.map(literalOf).join(', ');
  const closed = marks ? 'not open and ' : '';
  const reached = [...counts].filter(([, cases]) => cases > 0).sort((a, b) => b[1] - a[1]);
  const rows = [
    ...reached.map(([end, cases]) => ({
      end,
      cases,
      where: `${closed}last(activity, activity in (${listed})) = ${literalOf(end)}`,
    })),
    {
      end: seemOpen && !marks ? '(none of these yet)' : '(none of these)',
      cases: lacking,
      where: `${closed}not has(${listed})`,
    },
    { end: '(open)', cases: marks?.count ?? 0, where: 'open' },
  ].filter(({ cases }) => cases > 0);
  const share = (cases: number): string => percent(cases / log.caseCount);
  // Other events may follow an end, as when a work item is closed after the decision.
  const verb = endingRightThere >= 0.99 * reached.reduce((sum, [, cases]) => sum + cases, 0) ? 'end with' : 'reach';
  const [stop, stopping] = [...stops].sort((a, b) => b[1] - a[1])[0] ?? [];
  const mostly = stop === undefined ? '' : `; ${formatValue(stopping)} of them stop after "${stop}"`;
  const named = reached.slice(0, MAX_NAMED).map(([end, cases]) => `${share(cases)} ${verb} "${end}"`);
  const others = reached.slice(MAX_NAMED).reduce((sum, [, cases]) => sum + cases, 0);
  const ofLacking = `${formatValue(lacking)} (${share(lacking)})`;
  const sentences = [
    `Of the ${formatValue(log.caseCount)} cases, ${inAList([...named, ...(others > 0 ? [`${share(others)} have other ends`] : [])])}.`,
    marks?.count ? `Still open: ${formatValue(marks.count)} (${share(marks.count)}).` : [],
    lacking === 0
      ? []
      : seemOpen && !marks && stalled * 2 < lacking
        ? `The other ${ofLacking} seem to be still open.`
        : `Without such an end: ${ofLacking}${mostly}.`,
  ];
  const table: Block = {
    kind: 'table',
    caption: 'An end is an activity after which cases are usually over. A case with several counts for its last.',
    table: new Table(
      rows.map(({ end, cases }) => ({ end, cases, share: cases / log.caseCount })),
      [
        { key: 'end', label: 'End' },
        { key: 'cases', label: 'Cases' },
        { key: 'share', label: 'Share', format: 'percent' },
      ],
    ),
    rowActions: rows.map(({ where, cases }) => [keep('Keep these cases', { where }, cases)]),
  };
  const action =
    seemOpen && !marks
      ? { label: 'Mark the open cases', step: 'mark-open', args: { ends }, cases: log.caseCount }
      : undefined;
  return { text: sentences.flat().join(' '), action, evidence: [table] };
}

const inAList = (parts: readonly string[]): string =>
  parts.length > 1 ? `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}` : parts[0];
