import fc from 'fast-check';
import { formatTimestamp, parseTimestamp, timeZone } from 'sluice-pm/sdk';

test('a moment is written and read as Date reads it, in any zone', () => {
  const dates = fc.date({ min: new Date('0001-01-02'), max: new Date('9999-12-30'), noInvalidDate: true });
  const property = fc.property(
    dates,
    fc.integer({ min: -720, max: 840 }),
    fc.oneof(fc.constant(0), fc.nat(999_999)),
    (date, offset, nanos) => {
      const text = formatTimestamp(+date, offset, nanos);
      expect(Date.parse(text)).toBe(+date);
      expect(parseTimestamp(text)).toEqual({ time: +date, offset, nanos, zoned: true });
    },
  );
  fc.assert(property, { seed: 6, numRuns: 500 });
});

test.each([
  '2023-02-29',
  '1900-02-29',
  '2024-13-01',
  '2024-04-31',
  '2024-01-01T25:00',
  '2024-01-01T10:60',
  '2024-1-1',
  'NA',
])('%s is no ISO date', (text) => {
  expect(parseTimestamp(text)).toBeUndefined();
});

test.each([
  ['Europe/Berlin', '2024-03-31T01:59', '2024-03-31T00:59Z'],
  ['Europe/Berlin', '2024-03-31T02:30', '2024-03-31T01:30Z'],
  ['Europe/Berlin', '2024-03-31T03:00', '2024-03-31T01:00Z'],
  ['Europe/Berlin', '2024-10-27T02:30', '2024-10-27T00:30Z'],
  ['Europe/Berlin', '2024-10-27T03:00', '2024-10-27T02:00Z'],
  ['Australia/Sydney', '2024-04-07T03:00', '2024-04-06T17:00Z'],
  ['Asia/Kathmandu', '2024-01-01', '2023-12-31T18:15Z'],
  ['-03:30', '2024-01-01', '2024-01-01T03:30Z'],
])('in %s, %s is %s', (zone, text, utc) => {
  expect(parseTimestamp(text, timeZone(zone)).time).toBe(Date.parse(utc));
});

test('an unknown zone is refused', () => {
  expect(() => timeZone('Europe/Berln')).toThrow(/"Europe\/Berln" is unknown/);
});
