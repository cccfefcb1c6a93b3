import { explore, PetriNet, unmonitored } from 'sluice-pm/sdk';
import { algebraicNetGraph } from '../../../plugins/algebra/nets/draw.js';
import { checkInvariant } from '../../../plugins/algebra/nets/invariant.js';
import { unfold } from '../../../plugins/algebra/nets/unfold.js';
import { netOf } from '../../support/algebra.js';
import { folderWith, hostIn, plain } from '../../support/command.js';
import { algebraicPhilosophers, plainPhilosophers } from '../../support/philosophers.mjs';

const BUDGET = { maxStates: 2000, maxSteps: 10_000 };
const FILES = {
  'odd.spec': 'import "nat.spec" Adt Odd Interface Operations odd : nat -> bool; Body Axioms odd(zero) = false;',
};
const net = (places, transitions) =>
  netOf(`import "odd.spec" Net N Places ${places} Transitions ${transitions} Variables n, m : nat; b : bool;`, FILES);
const invariant = (algebraic, place, holds) => checkInvariant(algebraic, place, holds, BUDGET, unmonitored);
const unfolded = (algebraic, warnings = []) =>
  unfold(algebraic, { ...BUDGET, labels: 'binding' }, { ...unmonitored, warn: (text) => warnings.push(text) });
const labelsOf = (algebraic, warnings) =>
  unfolded(algebraic, warnings)
    .transitions.map(({ label }) => label)
    .sort();

test.each([
  [3, 27, 63],
  [5, 243, 945],
  [10, 59_049, 459_270],
])(
  '%i philosophers have %i markings and %i firings, as the Model Checking Contest counts them',
  async (count, states, edges) => {
    const { spec, net } = algebraicPhilosophers(count);
    const host = await hostIn(folderWith({ 'seats.spec': spec, 'table.apn': net }));
    const expected = { stateSpace: { states, edges, deadlocks: 2, complete: true } };
    expect(plain(await host.chain('read table.apn | state-space'))).toMatchObject(expected);
    expect(plain(await host.run('state-space', { net: new PetriNet(plainPhilosophers(count)) }))).toMatchObject(
      expected,
    );
  },
);

test('the search over markings visits as many as the unfolded net has', async () => {
  const { spec, net } = algebraicPhilosophers(6);
  expect(invariant(await netOf(net, { 'seats.spec': spec }), 'eat', '$t = $t').reason).toContain('all 729 markings');
});

test('a binding needs as many tokens as it takes, and only one that can fire becomes a transition', async () => {
  const pairs = await net(
    'p : nat = [zero, zero, suc(zero)]; q : nat;',
    't : p[$n, $m] -> q[plus($n, $m)]; never : q[$n, $m] -> ;',
  );
  expect(labelsOf(pairs)).toEqual([
    't($n = suc(zero), $m = zero)',
    't($n = zero, $m = suc(zero))',
    't($n = zero, $m = zero)',
  ]);
  expect(unfolded(pairs).transitions[0].inputs).toEqual([{ place: 0, weight: 2 }]);
});

test('an input may be a pattern or a computed term, and a free variable takes each value of its sort', async () => {
  const mixed = await net(
    'p : nat = [suc^2(zero), suc^3(zero), suc^4(zero)]; q : bool;',
    't : $b != false => p[times($n, $n), suc($n)] -> q[$b];',
  );
  expect(labelsOf(mixed)).toEqual(['t($n = suc^2(zero), $b = true)']);
  await expect(net('p : nat;', 't : -> p[$n];')).rejects.toThrow(/\$n is unbound/);
});

test('a counter that other tokens bound unfolds, and so does a place with ever more equal tokens', async () => {
  expect(
    labelsOf(await net('p : nat = [zero]; fuel : bool = [true, true];', 't : p[$n], fuel[true] -> p[suc($n)];')),
  ).toHaveLength(2);
  const source = await net('p : bool;', 't : -> p[$b];');
  expect(explore(unfolded(source), { maxStates: 100 }, unmonitored)).toMatchObject({ ending: 'unbounded' });
  expect(invariant(source, 'p', 'or($t, not($t))').status).toBe('holds');
});

test('an endless net says which place grows, and its invariants are refuted or left open', async () => {
  const counter = await net(
    'flag : bool = [true]; count : nat = [zero];',
    't : flag[$b], count[$n] -> flag[not($b)], count[suc($n)];',
  );
  expect(() => unfolded(counter)).toThrow(/the place "count" grows/);
  expect(invariant(counter, 'count', '$t != suc^3(zero)').witness).toEqual(['t', 't', 't']);
  expect(invariant(counter, 'count', '$t != zero').witness).toEqual([]);
  expect(invariant(counter, 'count', 'lt($t, suc^9000(zero))').status).toBe('unknown');
});

test('a guard or a condition that is stuck gives no verdict', async () => {
  const stuck = await net('p : nat = [suc(zero)]; q : nat;', 't : odd($n) => p[$n] -> q[$n];');
  expect([invariant(stuck, 'q', '$t = zero').status, invariant(stuck, 'p', 'odd($t)').status]).toEqual([
    'unknown',
    'unknown',
  ]);
  const warnings = [];
  expect([labelsOf(stuck, warnings), warnings]).toEqual([[], [expect.stringContaining('is stuck')]]);
});

test('a stuck term on an arc gives no verdict', async () => {
  const stuck = await net('p : nat = [suc(zero)]; q : bool = [true]; r : nat;', 't : p[$n], q[odd($n)] -> r[$n];');
  expect(invariant(stuck, 'r', '$t = zero')).toMatchObject({
    status: 'unknown',
    reason: expect.stringContaining('odd(suc(zero))'),
  });
});

test('a wrong place or condition is a usage error', async () => {
  const small = await net('count : nat;', '');
  expect(() => invariant(small, 'cuont', '$t = zero')).toThrow('Did you mean "count"');
  expect(() => invariant(small, 'count', '$t = true')).toThrow(/holds, column 6: expected the sort nat/);
  expect(() => invariant(small, 'count', '$x = zero')).toThrow(/expected \$t/);
});

test('the drawing has the tokens, the guards and the inscriptions', async () => {
  const { nodes, edges } = algebraicNetGraph(
    await net('p : nat = [zero];', 't : $n = zero => p[$n] -> p[suc($n), $n];'),
  );
  expect(nodes.map(({ label, details }) => [label, ...details])).toEqual([
    ['p : nat', '• zero'],
    ['t', 'if $n = zero'],
  ]);
  expect(edges.map(({ label }) => label)).toEqual(['$n', 'suc($n), $n']);
});
