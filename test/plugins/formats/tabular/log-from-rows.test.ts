import { logFromRows } from 'sluice-pm/plugins/tabular';
import { recorder } from '../../../support/logs.js';

const columns = ['case', 'activity', 'time', 'amount'];
const logOfRows = (rows, options = {}) =>
  logFromRows({ name: 'orders', columns, rows }, options, { ...recorder(), note() {} });

test('rows of any values become a log, with its columns detected and its events in order', () => {
  const log = logOfRows(
    [
      [1, 'Pay', new Date('2024-03-02T10:00Z'), 12.5],
      [2, 'Order', new Date('2024-03-03T10:00Z'), null],
      [1, 'Order', new Date('2024-03-01T10:00Z'), undefined],
    ].values(),
  );
  expect([...log.cases()].map(({ id, activities }) => [id, ...activities])).toEqual([
    ['1', 'Order', 'Pay'],
    ['2', 'Order'],
  ]);
  expect(log.eventAt(1).attribute('time:timestamp').value).toEqual(new Date('2024-03-02T10:00Z'));
  expect([0, 1, 2].map((at) => log.eventAt(at).attribute('amount')?.value)).toEqual([undefined, 12.5, undefined]);
});

test('it takes the options of read', () => {
  const log = logOfRows([[1, 'Order', '2024-03-01 09:00', 'big']], { activity: 'amount', timezone: 'Asia/Tokyo' });
  expect([log.activities, log.attribute('sluice:timezone').value]).toEqual([['big'], 'Asia/Tokyo']);
  expect(log.eventAt(0).attribute('time:timestamp').value).toEqual(new Date('2024-03-01T00:00Z'));
});

test('a faulty row is named by its table and its line', () => {
  const rows = [
    [1, 'Order', '2024-03-01', 1],
    [1, 'Pay', 'soon', 1],
  ];
  expect(() => logOfRows(rows, { time: 'time' })).toThrow(/orders.*line 2/);
});
