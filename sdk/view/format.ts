/**
 * How a value is shown. A `percent` is a share from 0 to 1, a `duration` is in seconds, and so are `hours`, which
 * are never shown as days. A `time` is a date, its ISO
 * text or its milliseconds, and a `sequence` is a list of strings or chips.
 */
export type Format = 'text' | 'number' | 'percent' | 'duration' | 'hours' | 'time' | 'sequence';

/** What a colour means. It is never the only sign: give the thing a symbol or a word too. */
export type Tone = 'good' | 'warning' | 'bad' | 'muted';

/** A marked word, in a cell of its own or as one item of a sequence. */
export interface Chip {
  readonly text: string;
  readonly tone?: Tone;
  /** A character before the text that says what the tone says. */
  readonly symbol?: string;
}

/** Whether a value is shown as a chip, not as an object with fields. */
export function isChip(value: unknown): value is Chip {
  if (typeof value !== 'object' || value === null || typeof (value as Chip).text !== 'string') return false;
  return Object.keys(value).every((key) => key === 'text' || key === 'tone' || key === 'symbol');
}

/** A value as people read it, the same in every locale and time zone. */
export function formatValue(value: unknown, format?: Format): string {
  if (value === null || value === undefined) return '–';
  if (value instanceof Date) return formatTime(value);
  if (format === 'time' && (typeof value === 'number' || typeof value === 'string')) return formatTime(new Date(value));
  if (typeof value === 'number') return formatQuantity(value, format);
  if (Array.isArray(value)) return value.map((item) => formatValue(item)).join(format === 'sequence' ? ' › ' : ', ');
  if (isChip(value)) return value.symbol ? `${value.symbol} ${value.text}` : value.text;
  if (typeof value !== 'object') return String(value);
  return Object.entries(value)
    .map(([key, item]) => `${key}: ${formatValue(item)}`)
    .join(', ');
}

/** A number with the words that agree with it: "1 case", "1,200 cases", or with both forms given, "1 case fits". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${formatValue(count)} ${count === 1 ? one : many}`;
}

function formatQuantity(value: number, format?: Format): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? '–' : value > 0 ? '∞' : '-∞';
  if (format === 'text') return String(value);
  if (format === 'percent') return formatPercent(value);
  if (format === 'duration') return formatDuration(value, DURATION_UNITS);
  if (format === 'hours') return formatDuration(value, DURATION_UNITS.slice(1));
  if (Number.isInteger(value) && Math.abs(value) < 1000) return String(value);
  if (Number.isInteger(value) && value > 0 && value < 1e6)
    return `${Math.floor(value / 1000)},${String(value).slice(-3)}`;
  const rounded = Math.abs(value) >= 1 ? Number(value.toFixed(2)) : Number(value.toPrecision(4));
  if (Math.abs(rounded) < 1000) return String(rounded);
  return String(rounded).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

// "Nearly none" and "nearly all" must not read as none and all.
function formatPercent(share: number): string {
  if (share > 0 && share < 0.0005) return '<0.1%';
  if (share < 1 && share >= 0.9995) return '>99.9%';
  return `${Number((share * 100).toFixed(1))}%`;
}

const DURATION_UNITS = [
  [86_400, 'd'],
  [3600, 'h'],
  [60, 'min'],
  [1, 's'],
  [0.001, 'ms'],
] as const;

function formatDuration(seconds: number, units: readonly (readonly [number, string])[]): string {
  const [size, unit] = units.find(([size]) => Math.abs(seconds) >= size) ?? [1, 's'];
  return `${formatQuantity(Number((seconds / size).toFixed(1)))} ${unit}`;
}

function formatTime(time: Date): string {
  return Number.isNaN(time.getTime()) ? '–' : time.toISOString().replace('T', ' ').slice(0, -5);
}
