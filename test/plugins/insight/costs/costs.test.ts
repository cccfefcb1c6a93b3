import { Cost, logOf, unmonitored } from 'sluice-pm/sdk';
import { sumCosts } from '../../../../plugins/insight/costs/costs.js';

const sums = (log) =>
  sumCosts(log, 'cost:total', unmonitored)
    .toTable()
    .rows.map(({ by, name, currency, amount }) => `${by} ${name} ${amount} ${currency}`);
const costing = (name, total, currency?) => ({ 'concept:name': name, 'cost:total': total, 'cost:currency': currency });

test("totals are summed by activity, in the event's currency or else its case's", () => {
  const log = logOf([[costing('a', 0.1), costing('a', 0.2), costing('a', 5, 'USD'), 'b']]).edit({
    case(draft) {
      Cost.currency.set(draft, 'EUR');
      Cost.total.set(draft, 9);
    },
  });
  expect(sums(log)).toEqual([
    'total cases 9 EUR',
    'total events 5 USD',
    'total events 0.3 EUR',
    'activity a 5 USD',
    'activity a 0.3 EUR',
  ]);
});

test('nested amounts are summed by driver and type, and stand in for a missing total', () => {
  const log = logOf(['a']).edit({
    event(draft) {
      Cost.amount.setValues(draft, [
        ['x', 10],
        [['x', 'y'], 20],
        ['z', 5],
      ]);
      Cost.driver.setValues(draft, [['x', 'labour']]);
      Cost.type.setValues(draft, [[['x', 'y'], 'fixed']]);
    },
  });
  expect(sums(log)).toEqual([
    'total events 35 null',
    'activity a 35 null',
    'driver labour 30 null',
    'driver null 5 null',
    'type fixed 20 null',
    'type null 15 null',
  ]);
});

test("the standard's list of drivers is read", () => {
  const driver = (value, amount) => ({
    key: 'driver',
    type: 'string',
    value,
    children: [
      { key: 'amount', type: 'float', value: amount },
      { key: 'type', type: 'string', value: 'Overhead' },
    ],
  });
  const log = logOf(['a']).edit({
    event: (draft) => draft.put({ key: 'cost:drivers', type: 'list', value: [driver('d1', 2), driver('d2', 3)] }),
  });
  expect(sums(log).slice(2)).toEqual(['driver d2 3 null', 'driver d1 2 null', 'type Overhead 5 null']);
});

test('text in place of a cost names the case', () => {
  expect(() => sums(logOf([[], [costing('a', 'lots')]]))).toThrow(/In case 2, cost:total is "lots"/);
});
