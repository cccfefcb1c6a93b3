import { isMissing } from './missing.js';
import type { TextColumn } from './text-column.js';

export type DecimalMark = '.' | ',';

// Zeros in front make an id, and a plus in front a telephone number.
const grouped = (marks: string, point: string): RegExp =>
  new RegExp(
    `^[-\u2212]?(?:(?:0|[1-9]\\d*|[1-9]\\d{0,2}(?:[${marks} \u00a0\u202f'’]\\d{3})+)(?:${point}\\d+)?|${point}\\d+)(?:[eE][+-]\\d{1,3})?$`,
  );
const SPELLINGS = { '.': grouped(',', '\\.'), ',': grouped('.', ',') };

/** The decimal marks under which a whole column is numbers. Both fit one without marks, and one such as 1,234. */
export function fittingMarks(column: TextColumn): { marks: DecimalMark[]; doubtful?: string } {
  let [point, comma, found] = [true, true, false];
  let doubtful: string | undefined;
  column.every((text) => {
    if (isMissing(text)) return true;
    found = true;
    point &&= SPELLINGS['.'].test(text);
    comma &&= SPELLINGS[','].test(text);
    if (/[.,]/.test(text)) doubtful ??= text;
    // Digits past what a number holds would be lost.
    if (/^-?\d{19,}$/.test(text) && BigInt.asIntN(64, BigInt(text)) !== BigInt(text)) point = comma = false;
    return point || comma;
  });
  const marks = found ? (['.', ','] as const).filter((mark) => (mark === '.' ? point : comma)) : [];
  return { marks, doubtful: marks.length === 2 ? doubtful : undefined };
}

/** A number of such a column, spelt as XES does. */
export function plainNumber(text: string, mark: DecimalMark): string {
  const bare = text.replace(mark === '.' ? /[, \u00a0\u202f'’]/g : /[. \u00a0\u202f'’]/g, '');
  return bare.replace(',', '.').replace('\u2212', '-');
}
