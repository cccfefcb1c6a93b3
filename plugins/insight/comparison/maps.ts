// Two groups of cases on maps with the same cells: side by side, or as their difference.
import { counted, durationFormat } from 'sluice-pm/experimental';
import { type Cell, packCells, SCREEN } from 'sluice-pm/plugins/logs';
import { type Block, Display, formatValue, Graph, type Tone } from 'sluice-pm/sdk';
import type { Comparison } from './comparison.js';
import { type Measure, type Measured, measured, selectParts } from './map-parts.js';

export interface MapsSettings {
  readonly draw: 'difference' | 'side by side';
  readonly show: Measure;
  readonly maxActivities?: number;
}

/** Half a window holds one column. */
const BESIDE = { columns: 1, activities: 10 };
/** The legend takes the room of a row. */
const ROWS = SCREEN.rows - 1;
const LETTERS = ['A', 'B'];
const TONES: readonly Tone[] = ['warning', 'good'];

export function comparisonMaps(comparison: Comparison, { draw, show, maxActivities }: MapsSettings): Display {
  const { groups, clock } = comparison;
  const room = draw === 'difference' ? SCREEN : BESIDE;
  const most = maxActivities ?? room.activities;
  const { activities, paths } = selectParts(comparison, show, most);
  const names = activities.map(({ activity }) => activity);
  const links = paths.map(({ from, to, share, otherShare }) => ({
    from: names.indexOf(from),
    to: names.indexOf(to),
    weight: Math.max(share, otherShare),
  }));
  const columns = Math.max(room.columns, Math.floor(Math.sqrt(names.length / 2)) - 1);
  const rows = columns === 1 ? names.length : Math.max(ROWS, Math.ceil((1.5 * names.length) / columns));
  const cells: Cell[] = packCells(names.length, links, { rows, columns });

  const duration = (seconds: number | null): string => formatValue(seconds, durationFormat(clock));
  const parts = {
    // Most logs have no working times, so a box always has its share of the cases.
    nodes: activities.map((row) => measured(row, 'frequency')),
    edges: paths.map((row) => measured(row, show)),
  };
  const spell = ({ measure, values }: Measured, side: number): string =>
    measure === 'frequency' ? formatValue(values[side], 'percent') : duration(values[side]);
  const details = (name: string, time: string, { row }: Measured): string => {
    const [shares, times] = [measured(row, 'frequency'), measured(row, 'waiting')];
    const lines = LETTERS.map(
      (letter, side) =>
        `${letter}: in ${spell(shares, side)} of the cases${times.values[side] === null ? '' : `, median ${time} ${spell(times, side)}`}`,
    );
    const verdicts = [
      shares.higher === undefined ? [] : `More common in ${LETTERS[shares.higher]}.`,
      times.higher === undefined ? [] : `Slower in ${LETTERS[times.higher]}.`,
    ].flat();
    return [name, ...lines, verdicts.join(' ') || 'Chance may explain any difference.'].join('\n');
  };

  /** Of one group, or without `side` of both. */
  const graphOf = (side?: number): Graph => {
    const shareOf = ({ row }: Measured): number =>
      side === undefined ? Math.max(row.share, row.otherShare) : [row.share, row.otherShare][side];
    const toneOf = ({ higher }: Measured): Tone | undefined =>
      higher !== undefined && (side ?? higher) === higher ? TONES[higher] : undefined;
    const both = (part: Measured): string => `${spell(part, 0)} | ${spell(part, 1)}`;
    const nodes = parts.nodes.map((part, at) => ({
      id: names[at],
      label: names[at],
      at: cells[at],
      details: [side === undefined ? both(part) : spell(part, side)],
      tone: shareOf(part) === 0 ? 'muted' : show === 'frequency' ? toneOf(part) : undefined,
      tooltip: details(names[at], 'work', part),
    }));
    const edges = parts.edges.flatMap((part, at) => {
      const { from, to } = paths[at];
      if (shareOf(part) === 0) return [];
      const label = side !== undefined ? spell(part, side) : part.higher === undefined ? undefined : gapOf(part);
      return {
        from,
        to,
        label,
        tone: toneOf(part),
        weight: shareOf(part),
        tooltip: details(`${from} → ${to}`, 'wait', part),
      };
    });
    return new Graph(nodes, edges, { layout: 'down' });
  };
  const gapOf = ({ measure, values: [a, b], higher = 0 }: Measured): string => {
    const gap = Math.abs((a ?? 0) - (b ?? 0));
    return `${LETTERS[higher]} +${measure === 'frequency' ? Math.round(100 * gap) : duration(gap)}`;
  };

  const titles = groups.map(({ name, cases }, side) => `${LETTERS[side]}: ${name} (${counted(cases, 'case')})`);
  const verb = show === 'frequency' ? 'more common' : 'slower';
  const legend = LETTERS.map((symbol, side) => ({
    text: `${verb} in ${groups[side].name}`,
    tone: TONES[side],
    symbol,
  }));
  const caption = [
    `Drawn: ${names.length} of ${counted(comparison.activities.length, 'activity', 'activities')}, ${paths.length} of ${counted(comparison.paths.length, 'path')}.`,
    differencesRemark(comparison, show, [...(show === 'frequency' ? parts.nodes : []), ...parts.edges]),
    draw === 'difference'
      ? `Boxes have the shares of the cases, first of A and then of B, and paths the gap in ${show === 'frequency' ? 'percentage points' : 'the median wait'}.`
      : `Boxes have the share of the cases, and paths ${show === 'frequency' ? 'too' : 'the median wait'}.`,
  ].join(' ');
  const sides = titles.map((title, side) => new Display(title, [{ kind: 'graph', graph: graphOf(side) }]));
  const blocks: Block[] =
    draw === 'difference'
      ? [{ kind: 'graph', graph: graphOf(), legend, caption: `${titles.join('. ')}. ${caption}` }]
      : [{ kind: 'layout', rows: [sides], legend, caption }];
  return new Display('Maps of two groups', blocks, { maxActivities: most });
}

function differencesRemark({ activities, paths }: Comparison, show: Measure, drawn: readonly Measured[]): string {
  const count = (parts: readonly Measured[]): number => parts.filter(({ higher }) => higher !== undefined).length;
  const all = count([...(show === 'frequency' ? activities : []), ...paths].map((row) => measured(row, show)));
  if (all === 0) return `No ${show === 'frequency' ? 'share' : 'wait'} differs by more than chance explains.`;
  return `Coloured: ${count(drawn)} of ${counted(all, 'difference')} that chance does not explain.`;
}
