import fc from 'fast-check';
import { ColumnWindow } from 'sluice-pm/experimental';
import { columnOf, logOf } from 'sluice-pm/sdk';

const [MINUTE, DAY] = [60_000, 86_400_000];

/** Asks the wall clock, minute by minute, whether a shift is on. */
function workedMinutes({ days, from, to, timezone, holidays }, start, minutes) {
  const format = new Intl.DateTimeFormat('sv', { timeZone: timezone, dateStyle: 'short', timeStyle: 'short' });
  let [worked, offset] = [0, 0];
  for (let time = start; time < start + minutes * MINUTE; time += MINUTE) {
    // Zones change their offset only on the half hour.
    if (time === start || time % (30 * MINUTE) === 0)
      offset = Date.parse(`${format.format(time).replace(' ', 'T')}Z`) - time;
    const minute = ((time + offset) % DAY) / MINUTE;
    const isOn = from < to ? minute >= from && minute < to : minute >= from || minute < to;
    const begun = new Date(time + offset - (minute < from ? DAY : 0));
    if (isOn && days.includes(begun.getUTCDay()) && !holidays.includes(begun.toISOString().slice(0, 10))) worked++;
  }
  return worked;
}

test('working time is what a count of the minutes gives, over summer time, nights and holidays', () => {
  // Many shifts begin or end in the hour that summer time skips or repeats.
  const minute = fc.oneof(fc.constantFrom(0, 90, 105, 135, 150), fc.nat(24 * 60 - 1));
  const hours = fc.record({
    days: fc.subarray([0, 1, 2, 3, 4, 5, 6], { minLength: 1 }),
    from: minute,
    to: fc.oneof(minute, fc.constant(24 * 60)),
    timezone: fc.constantFrom(
      'UTC',
      'Europe/Berlin',
      'America/New_York',
      'Australia/Lord_Howe',
      'Pacific/Kiritimati',
      'Pacific/Pago_Pago',
    ),
    holidays: fc.subarray(['2024-03-31', '2024-04-01', '2019-12-31', '2012-10-28']),
  });
  const start = fc
    .constantFrom('2024-03-07', '2024-03-28', '2024-04-04', '2019-12-29', '2012-10-25', '2012-11-01')
    .map(Date.parse);
  const property = fc.property(hours, start, fc.nat(3000), fc.nat(8000), (workingHours, day, later, minutes) => {
    fc.pre(workingHours.from !== workingHours.to);
    const [{ clock }, from] = [logOf([]).with({ workingHours }), day + later * MINUTE];
    expect(clock.seconds(from, from + minutes * MINUTE)).toBe(60 * workedMinutes(workingHours, from, minutes));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('the working time up to the year 9999 is that of its weekdays', () => {
  const workingHours = { days: [1, 2, 3, 4, 5], from: 540, to: 1020, timezone: 'Europe/Berlin', holidays: [] };
  const monday = Date.UTC(2024, 0, 1);
  const { clock } = logOf([]).with({ workingHours });
  expect(clock.seconds(monday, monday + 416_000 * 7 * DAY)).toBe(416_000 * 40 * 3600);
});

test('a window shows the entries of its column, over gaps and stretches longer than a page', () => {
  const window = new ColumnWindow(columnOf(200_000, (index) => index * 3));
  for (const [from, to] of [
    [0, 5],
    [5, 5],
    [16_000, 17_000],
    [17_000, 90_000],
    [150_000, 150_001],
    [199_990, 200_000],
  ]) {
    window.cover(from, to);
    expect(
      window.values.subarray(from - window.offset, to - window.offset).every((value, at) => value === (from + at) * 3),
    ).toBe(true);
  }
});
