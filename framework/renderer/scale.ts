import { scaleLinear, scaleUtc } from 'd3-scale';
import type { Axis } from '../../sdk/view/chart.js';
import { type Format, formatValue } from '../../sdk/view/format.js';

/** Places a value on an axis. */
export interface Scale {
  (value: number): number;
  readonly ticks: readonly { readonly value: number; readonly at: number; readonly text: string }[];
}

const TIME_UNITS: Partial<Record<Format, readonly number[]>> = { duration: [86_400, 3600, 60], hours: [3600, 60] };

export const rounded = (value: number): number => Math.round(value * 10) / 10;

export function scaleOf({ format }: Axis, values: readonly number[], range: [number, number], tickCount = 5): Scale {
  const low = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  const high = values.reduce((a, b) => Math.max(a, b), low);
  const domain = [low, high > low ? high : low + (format === 'time' ? 60_000 : 1)];
  const scale = format === 'time' ? scaleLinear(domain, range) : scaleLinear(domain, range).nice(5);
  const place = (value: number): number => rounded(scale(value));
  const marks =
    format === 'time'
      ? scaleUtc(domain, range)
          .ticks(tickCount - 1)
          .map(Number)
      : linearTicks(scale.domain(), tickCount, TIME_UNITS[format ?? 'number']);
  const wholeDays = marks.every((time) => time % 86_400_000 === 0);
  const text = (value: number): string =>
    format === 'time'
      ? formatValue(value, format).slice(...(wholeDays ? [0, 10] : [5, 16]))
      : formatValue(value, format);
  const counted = values.every(Number.isInteger) && format !== 'percent';
  const ticks = marks
    .filter((value) => !counted || Number.isInteger(value))
    .map((value) => ({ value, at: place(value), text: text(value) }));
  return Object.assign(place, { ticks });
}

/** Durations get round numbers of their largest unit: 10 d, and not 1,000,000 s. */
function linearTicks([low, high]: number[], count: number, units: readonly number[] = []): number[] {
  const unit = units.find((size) => high - low > 3 * size) ?? 1;
  return scaleLinear([low / unit, high / unit], [0, 1])
    .ticks(count)
    .map((tick) => tick * unit);
}
