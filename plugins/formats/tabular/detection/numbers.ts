import type { TextColumn } from '../sources/text-column.js';
import { isMissing } from './missing.js';

export type DecimalMark = '.' | ',';

/** What a column says of its numbers. */
export interface NumberEvidence {
  /** The decimal marks under which all of it is numbers. Both fit a column without marks, and one such as 1,234. */
  readonly marks: readonly DecimalMark[];
  /** A value that the two marks read differently. */
  readonly doubtful?: string;
  /** The one currency sign that its values have. */
  readonly currency?: string;
  /** The code of the value that ended a run of numbers. */
  readonly spoiler?: number;
}

// Zeros in front make an id, and a plus in front a telephone number.
const grouped = (marks: string, point: string): RegExp =>
  new RegExp(
    `^-?(?:(?:0|[1-9]\\d*|[1-9]\\d{0,2}(?:[${marks} '’]\\d{3})+|[1-9]\\d?(?:,\\d\\d)+,\\d{3})(?:${point}\\d+)?|${point}\\d+)(?:[eE][+-]\\d{1,3})?$|^-?[iI][nN][fF](inity)?$`,
  );
const SPELLINGS = { '.': grouped(',', '\\.'), ',': grouped('.', ',') };
const CURRENCY = / ?\p{Sc} ?/u;

/** Without its currency sign, and with the minus in front, where ledgers write (7.75) and SAP writes 7.75-. */
function signed(text: string): string {
  if (/^-?[\d.,]*$/.test(text)) return text;
  const plain = text.normalize('NFKC').replace('\u2212', '-').replace(CURRENCY, '');
  return plain.replace(/^\((.*)\)$|^(.*\d)-$/, '-$1$2');
}

export function numberEvidence(column: TextColumn): NumberEvidence {
  let [point, comma, numbers] = [true, true, 0];
  let [doubtful, currency]: (string | undefined)[] = [];
  let spoiler: number | undefined;
  column.every((given, code) => {
    if (isMissing(given)) return true;
    const text = given.length > 60 ? '' : signed(given);
    const sign = text === given ? undefined : CURRENCY.exec(given)?.[0].trim();
    currency ??= sign;
    // Digits past what 64 bits hold would be lost, and so would the difference between two currencies.
    const lossy =
      (sign && sign !== currency) || (/^-?\d{19,}$/.test(text) && BigInt.asIntN(64, BigInt(text)) !== BigInt(text));
    point &&= !lossy && SPELLINGS['.'].test(text);
    comma &&= !lossy && SPELLINGS[','].test(text) && !/,.*,/.test(text);
    if (/[.,]/.test(text)) doubtful ??= given;
    if (point || comma) numbers++;
    else spoiler = code;
    return point || comma;
  });
  const marks = numbers > 0 ? (['.', ','] as const).filter((mark) => (mark === '.' ? point : comma)) : [];
  return { marks, doubtful: marks.length === 2 ? doubtful : undefined, currency, spoiler };
}

/** The first value that keeps a column of measurements from being numbers. */
export function strayText(column: TextColumn, { spoiler }: NumberEvidence): number | undefined {
  const sample = column.sample();
  const numbers = sample.filter((text) => SPELLINGS['.'].test(text) || SPELLINGS[','].test(text));
  return numbers.length >= sample.length * 0.8 && spoiler !== undefined && !/^\d+$/.test(column.value(spoiler))
    ? spoiler
    : undefined;
}

/** A number of such a column, spelt as XES does. */
export function plainNumber(text: string, mark: DecimalMark): string {
  return signed(text)
    .replace(mark === '.' ? /[, '’]/g : /[. '’]/g, '')
    .replace(',', '.');
}

/** Whether a text is a number under either decimal mark. */
export function isNumberText(text: string): boolean {
  return text.length <= 60 && Object.values(SPELLINGS).some((spelling) => spelling.test(signed(text)));
}
