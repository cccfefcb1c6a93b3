import { type Block, Display, Table, View } from 'sluice-pm/sdk';
import { type Candidate, Candidates } from './candidates.js';

@View({
  id: 'candidates-view',
  summary: 'Shows which models discover tried, and why it chose one.',
  inputs: { candidates: Candidates },
})
export class CandidatesView {
  run({ candidates }: { candidates: Candidates }) {
    const { rows, columns, reason, basis } = candidates;
    const shown = rows.map((row) => ({
      ...row,
      bits: row.bits && Number(row.bits.toFixed(2)),
      remark: row.chosen ? { text: row.remark, tone: 'good', symbol: '✓' } : row.remark,
    }));
    const table: Block = {
      kind: 'table',
      caption:
        'The score is the F-score less charges for size and for leaving out common activities. Fewer bits mean that the next activity is easier to tell.',
      table: new Table(
        shown,
        columns.filter(({ key }) => key !== 'chosen'),
      ),
    };
    const blocks: Block[] = [{ kind: 'text', text: `${reason} ${basis}` }, table];
    if (rows[0].precision !== null) blocks.push(chartOf(rows));
    return { view: new Display('How the model was chosen', blocks) };
  }
}

function chartOf([chosen, ...others]: readonly Candidate[]): Block {
  const pointsOf = (rows: readonly Candidate[]) =>
    rows.flatMap(({ fitness, precision }) =>
      fitness === null || precision === null ? [] : [[fitness, precision] as const],
    );
  const families = new Map<string, Candidate[]>();
  for (const row of others) {
    const family = row.miner.replace(/,.*| \S+=.*/, '');
    if (row.fitness !== null) families.set(family, [...(families.get(family) ?? []), row]);
  }
  return {
    kind: 'chart',
    title: 'Fitness against precision',
    caption: 'Each dot is a model. Further right it covers more of the log; further up it allows less besides.',
    chart: {
      type: 'dots',
      x: { label: 'Fitness', format: 'percent' },
      y: { label: 'Precision', format: 'percent' },
      series: [
        { name: `Chosen: ${chosen.miner}`, points: pointsOf([chosen]) },
        ...[...families].map(([name, rows]) => ({ name, points: pointsOf(rows) })),
      ],
    },
  };
}
