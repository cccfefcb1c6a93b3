import { calendarDay, type Timestamp, type TimeZone } from './timestamp.js';

/** The build puts an enum's numbers into the code, where a constant would be looked up each time. */
enum Byte {
  space = 32,
  plus = 43,
  dash = 45,
  point = 46,
  zero = 48,
  colon = 58,
  t = 84,
  z = 90,
}
/** What `pair` gives for anything but two digits. It is past every limit. */
enum Not {
  aPair = 10_000,
}
/** Times come in runs of one day, whose midnight is worked out once. */
const last = { date: 0, midnight: Number.NaN };

/**
 * @experimental
 * Reads the usual spellings, such as `2024-03-01T09:30:00.000+01:00` and `2024-03-01 09:30:00`, straight from bytes, as
 * `parseTimestamp` would. False for any other, and for one that names no zone if `zone` is not given.
 */
export function scanTimestamp(bytes: Uint8Array, at: number, end: number, into: Timestamp, zone?: TimeZone): boolean {
  if (end - at < 19 || bytes[at + 4] !== Byte.dash || bytes[at + 7] !== Byte.dash) return false;
  if (
    (bytes[at + 10] !== Byte.t && bytes[at + 10] !== Byte.space) ||
    bytes[at + 13] !== Byte.colon ||
    bytes[at + 16] !== Byte.colon
  )
    return false;
  const hour = pair(bytes, at + 11);
  const minute = pair(bytes, at + 14);
  const second = pair(bytes, at + 17);
  const midnight = midnightAt(bytes, at);
  if (hour > 23 || minute > 59 || second > 59 || Number.isNaN(midnight)) return false;
  let next = at + 19;
  let nanos = 0;
  if (next < end && bytes[next] === Byte.point) {
    for (next++; next < end && next < at + 29 && isDigit(bytes[next]); next++)
      nanos = nanos * 10 + bytes[next] - Byte.zero;
    if (next === at + 20) return false;
    for (let place = next; place < at + 29; place++) nanos *= 10;
  }
  const wallClock = midnight + ((hour * 60 + minute) * 60 + second) * 1000;
  const offset = next < end ? offsetAt(bytes, next, end) : (zone?.(wallClock) ?? Not.aPair);
  if (offset === Not.aPair) return false;
  const millis = (nanos / 1e6) | 0;
  into.time = wallClock + millis - offset * 60_000;
  into.offset = offset;
  into.nanos = nanos - millis * 1e6;
  into.zoned = next < end;
  return true;
}

function midnightAt(bytes: Uint8Array, at: number): number {
  const year = pair(bytes, at) * 100 + pair(bytes, at + 2);
  const month = pair(bytes, at + 5);
  const day = pair(bytes, at + 8);
  if (year > 9999 || month > 12 || day > 31) return Number.NaN;
  const date = (year * 16 + month) * 32 + day;
  if (date !== last.date) {
    last.date = date;
    last.midnight = calendarDay(year, month, day);
  }
  return last.midnight;
}

/** `Z`, `+01` or `+01:00`, in minutes. */
function offsetAt(bytes: Uint8Array, at: number, end: number): number {
  if (end - at === 1) return bytes[at] === Byte.z ? 0 : Not.aPair;
  const minutes = end - at === 3 ? 0 : end - at === 6 && bytes[at + 3] === Byte.colon ? pair(bytes, at + 4) : Not.aPair;
  if (minutes > 59 || pair(bytes, at + 1) > 23) return Not.aPair;
  const east = pair(bytes, at + 1) * 60 + minutes;
  return bytes[at] === Byte.plus ? east : bytes[at] === Byte.dash ? 0 - east : Not.aPair;
}

function isDigit(byte: number): boolean {
  return (byte - Byte.zero) >>> 0 < 10;
}

function pair(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - Byte.zero;
  const ones = bytes[at + 1] - Byte.zero;
  return tens >>> 0 < 10 && ones >>> 0 < 10 ? tens * 10 + ones : Not.aPair;
}
