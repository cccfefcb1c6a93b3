import { typeOf } from '../../sdk/plugin/object-type.js';

/** Of a longer list, this many items stand for all. */
const SAMPLE = 50;
const WORD = 8;

/** Roughly the bytes that a value holds. Objects and buffers in `counted` belong to another result, and it adds its own. */
export function sizeOf(value: unknown, counted: WeakSet<object>): number {
  const seen = new Set<object>();
  const pending: [value: unknown, weight: number][] = [[value, 1]];
  let bytes = 0;
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [each, weight] = next;
    bytes += weight * (typeof each === 'string' ? 2 * WORD + each.length : WORD);
    if (typeof each !== 'object' || each === null) continue;
    const whole = ArrayBuffer.isView(each) && weight === 1 ? each.buffer : each;
    if (seen.has(whole) || counted.has(whole)) continue;
    seen.add(whole);
    if (whole !== each || typeOf(each)) counted.add(whole);
    if ('byteLength' in whole && typeof whole.byteLength === 'number' && !typeOf(whole)) {
      bytes += weight * whole.byteLength;
      continue;
    }
    const parts = Array.isArray(each)
      ? each
      : each instanceof Map || each instanceof Set
        ? [...each]
        : Object.values(each);
    const stride = Math.ceil(parts.length / SAMPLE);
    for (let at = 0; at < parts.length; at += stride) pending.push([parts[at], weight * stride]);
    bytes += weight * 2 * WORD;
  }
  return bytes;
}
