import { counted } from 'sluice-pm/experimental';
import { type Block, Display, formatValue, Table } from 'sluice-pm/sdk';
import { type Batches, KINDS } from './batches.js';

const MOST_LANES = 30;
const MOST_SHOWN = 5000;
const LABELS = {
  simultaneous: 'Simultaneous',
  start: 'Same start',
  end: 'Same end',
  sequential: 'Sequential',
  concurrent: 'Concurrent',
};

export function batchDisplay(batches: Batches): Display {
  const groups = batches.groups.map(({ activity, resource, count, batches }) => ({
    activity,
    resource,
    count,
    events: batches.reduce((sum, { events }) => sum + events.length, 0),
  }));
  const labels = { activity: 'Activity', resource: 'Resource', count: 'Batches', events: 'Events' };
  const all = batches.toTable();
  const title =
    all.length > MOST_SHOWN
      ? `The first ${formatValue(MOST_SHOWN)} of ${formatValue(all.length)} batches`
      : 'Each batch';
  return new Display('Batches', [
    { kind: 'figures', figures: KINDS.map((kind) => ({ label: LABELS[kind], value: batches.summary[kind] })) },
    ...(groups.length > 0 ? [timeline(batches)] : []),
    {
      kind: 'tabs',
      tabs: [
        {
          label: 'By activity and resource',
          blocks: [
            {
              kind: 'table',
              table: new Table(
                groups,
                Object.entries(labels).map(([key, label]) => ({ key, label })),
              ),
            },
          ],
        },
        { label: title, blocks: [{ kind: 'table', table: new Table(all.rows.slice(0, MOST_SHOWN), all.columns) }] },
      ],
    },
  ]);
}

function timeline({ groups }: Batches): Block {
  const lanes = groups.slice(0, MOST_LANES);
  const all = lanes.flatMap(({ batches }, lane) => batches.map((batch) => ({ lane, ...batch })));
  const shown = all.sort((a, b) => b.events.length - a.events.length).slice(0, MOST_SHOWN);
  const series = KINDS.map((kind) => ({
    name: LABELS[kind],
    spans: shown
      .filter((batch) => batch.kind === kind)
      .map(({ lane, start, end, events, cases }) => ({
        lane,
        from: Number(start),
        to: Number(end),
        tooltip: `${LABELS[kind]}, ${counted(events.length, 'event')} from ${formatValue(start)} UTC\n${cases.slice(0, 8).join(', ')}${cases.length > 8 ? ', …' : ''}`,
      })),
  }));
  const limits = [
    groups.length > lanes.length && `the ${lanes.length} busiest of ${formatValue(groups.length)} lanes`,
    all.length > shown.length && `their ${formatValue(shown.length)} largest batches`,
  ].filter(Boolean);
  return {
    kind: 'chart',
    title: 'Timeline',
    caption: `A lane per activity and resource, in UTC.${limits.length > 0 ? ` It shows ${limits.join(', and ')}.` : ''}`,
    chart: { type: 'spans', lanes: lanes.map(({ activity, resource }) => `${activity} · ${resource}`), series },
  };
}
