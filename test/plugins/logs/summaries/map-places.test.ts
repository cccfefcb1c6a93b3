import { logOf } from 'sluice-pm/sdk';
import { discoverDfg } from '../../../../plugins/logs/summaries/dfg.js';
import { placeActivities } from '../../../../plugins/logs/summaries/map-places.js';

const cellsOf = (traces) => placeActivities(discoverDfg(logOf(traces)));

test('the main flow runs straight down, and a rare branch lies beside it', () => {
  const cells = cellsOf([...Array(5).fill([...'abd']), [...'acd']]);
  expect([...'abd'].map((activity) => cells.get(activity))).toEqual([0, 1, 2].map((row) => ({ row, column: 0 })));
  expect([cells.get('c').row, Math.abs(cells.get('c').column)]).toEqual([1, 1]);
});

test('a choice of 98 activities is drawn as a block, each in a cell of its own', () => {
  const cells = cellsOf(Array.from({ length: 98 }, (_, index) => ['first', `step ${index}`, 'last']));
  expect(new Set([...cells.values()].map(({ row, column }) => `${row} ${column}`)).size).toBe(100);
  expect(new Set([...cells.values()].map(({ column }) => column)).size).toBeLessThanOrEqual(12);
  expect(cells.get('last').row).toBe(11);
});
