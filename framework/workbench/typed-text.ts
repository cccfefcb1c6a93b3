// Between a parameter's value and the text in its box.
import { parseJson } from '../files/json.js';
import type { Schema } from '../registry/declaration.js';

const UNITS = [
  [86_400, 'd'],
  [3600, 'h'],
  [60, 'min'],
] as const;

/** Typed text as what the schema asks for. Text that is not stays text, for the server to explain. */
export function typedValue(text: string, schema: Schema): unknown {
  if (text.trim() === '') return undefined;
  if (schema.type === 'string') return text;
  const isNumber = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim());
  return isNumber ? Number(text) : (parseJson(text) ?? text);
}

export function valueText(value: unknown, schema?: Schema): string {
  const unit =
    schema?.unit === 'seconds' && typeof value === 'number' && value > 0 && UNITS.find(([size]) => value % size === 0);
  if (unit) return `${value / unit[0]}${unit[1]}`;
  return value === undefined || value === null ? '' : typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** A `ref` that shows a value in a box, but leaves half-typed text alone when the page is drawn again. */
export const keepTyped =
  (value: string) =>
  (input: HTMLInputElement | null): void => {
    if (input && document.activeElement !== input) input.value = value;
  };
