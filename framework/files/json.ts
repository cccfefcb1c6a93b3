/** The value of JSON text, or `undefined` if it is none. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** `JSON.stringify`, except that a 64-bit integer becomes its digits as text instead of an error. */
export function toJson(value: unknown, indent?: number): string {
  try {
    return JSON.stringify(value, undefined, indent);
  } catch {
    // A replacer is several times slower, and rarely needed.
    return JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? String(part) : part), indent);
  }
}
