import type { Transition } from '../petri/petri-net.js';

/** A step of the log (`log`), of the net (`model`, `silent`) or of both (`sync`). */
export interface Move {
  readonly kind: 'sync' | 'log' | 'model' | 'silent';
  /** `null` for a silent move. */
  readonly activity: string | null;
  /** `null` for a log move. */
  readonly transition: Transition | null;
}

/** An alignment as two rows of text, the log above the model, with `>>` where a side stands still. */
export function formatAlignment(moves: readonly Pick<Move, 'kind' | 'activity'>[]): string {
  const columns = moves.map(({ kind, activity }) => {
    const name = activity?.replace(/\s/g, ' ') ?? 'tau';
    const cells = [kind === 'sync' || kind === 'log' ? name : '>>', kind === 'log' ? '>>' : name];
    return cells.map((cell) => cell.padEnd(Math.max(cells[0].length, cells[1].length)));
  });
  return ['log  ', 'model']
    .map((side, row) => `${[side, ...columns.map((cells) => cells[row])].join(' | ')} |`)
    .join('\n');
}
