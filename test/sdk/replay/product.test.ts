import { formatAlignment, netLanguage, runWithin, standardCost, synchronousProduct, traceNet } from 'sluice-pm/sdk';
import { netOf } from '../../support/models.js';

const model = netOf('i a p', 'p b q', 'q - o');

test('a trace net runs its trace and no other', () => {
  expect([...netLanguage(traceNet(['a', 'b', 'a']).net, 9)]).toEqual([['a', 'b', 'a']]);
});

test('a product has log, model and synchronous moves, with their costs', () => {
  const plain = synchronousProduct(traceNet(['a', 'x']), model);
  expect(plain.costs).toEqual([1, 1, 1, 1, 0, 0]);
  expect(plain.moves.map(standardCost)).toEqual(plain.costs);
  const priced = synchronousProduct(traceNet(['a', 'x'], [2, 3]), { net: model, costs: [4, 5, 6] }, () => 7);
  expect(priced.costs).toEqual([2, 3, 4, 5, 6, 7]);
});

test('a solution of the marking equation is fired as far as it goes', () => {
  const solve = (trace: string) => {
    const product = synchronousProduct(traceNet([...trace]), model);
    const { run, ...rest } = runWithin(
      product,
      product.costs.map((cost) => 1 - cost),
    );
    return { fired: run.length, ...rest };
  };
  expect(solve('ab')).toEqual({ fired: 3, complete: true, events: 2 });
  expect(solve('ba')).toEqual({ fired: 0, complete: false, events: 0 });
});

test('an alignment prints as two rows', () => {
  const moves = [
    { kind: 'sync', activity: 'a' },
    { kind: 'log', activity: 'pay' },
    { kind: 'model', activity: 'b' },
  ] as const;
  expect(formatAlignment(moves)).toBe('log   | a | pay | >> |\nmodel | a | >>  | b  |');
});
