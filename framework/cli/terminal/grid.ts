import stringWidth from 'string-width';
import type { Tone } from '../../../sdk/view/format.js';
import { oneLine, type Paint } from './text.js';

export interface Cell {
  readonly text: string;
  readonly style?: Tone | 'bold';
  readonly right?: boolean;
}

const GAP = '  ';
const NARROWEST = 12;

/** Lines of aligned columns. The widest columns are cut until the whole fits `width`. */
export function grid(rows: readonly (readonly Cell[])[], width: number, paint: Paint): string[] {
  const texts = rows.map((row) => row.map(({ text }) => oneLine(text)));
  const widths = (texts[0] ?? []).map((_, column) =>
    texts.reduce((most, row) => Math.max(most, stringWidth(row[column].slice(0, width))), 0),
  );
  const total = (): number => widths.reduce((sum, each) => sum + each + GAP.length, -GAP.length);
  while (total() > width && Math.max(...widths) > NARROWEST) widths[widths.indexOf(Math.max(...widths))]--;
  return rows.map((row, index) =>
    row
      .map(({ style, right }, column) => {
        const text = cut(texts[index][column], widths[column]);
        const padding = ' '.repeat(widths[column] - stringWidth(text));
        return right ? padding + paint(style, text) : paint(style, text) + padding;
      })
      .join(GAP)
      .trimEnd(),
  );
}

function cut(text: string, width: number): string {
  if (text.length < width * 4 && stringWidth(text) <= width) return text;
  const letters = [...text.slice(0, width * 2)].slice(0, width);
  while (stringWidth(letters.join('')) >= width) letters.pop();
  return `${letters.join('')}…`;
}
