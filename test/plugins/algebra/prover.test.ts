import { InductiveProver } from 'sluice-pm/plugins/algebra';
import { seededRandom, unmonitored } from 'sluice-pm/sdk';
import { checkSpec } from '../../../plugins/algebra/proving/check-spec.js';
import { Examples } from '../../../plugins/algebra/proving/examples.js';
import { InductiveSearch } from '../../../plugins/algebra/proving/induction.js';
import { Budget } from '../../../plugins/algebra/proving/simplifier.js';
import { randomTerm, specOf, withAxioms } from '../../support/algebra.js';

const ONTO = 'onto(empty, $k) = $k; onto(cons($x, $l), $k) = onto($l, cons($x, $k));';
const lists = await withAxioms();
const prove = (statement, { spec = lists, lemmas = [], maxSteps = 1e6 } = {}) =>
  new InductiveProver(spec).prove({ statement, lemmas }, maxSteps);

const THEOREMS = [
  'plus($x, $y) = plus($y, $x)',
  'plus($x, plus($y, $z)) = plus($y, plus($x, $z))',
  'times($x, zero) = zero',
  'times($x, $y) = times($y, $x)',
  'times(plus($x, $y), $z) = plus(times($x, $z), times($y, $z))',
  'times($x, plus($y, $z)) = plus(times($x, $y), times($x, $z))',
  'times(times($x, $y), $z) = times($x, times($y, $z))',
  'minus($x, $x) = zero',
  'minus(plus($x, $y), $x) = $y',
  'minus(plus($x, $y), $y) = $x',
  'minus(minus($x, $y), $z) = minus($x, plus($y, $z))',
  'lt($x, suc(plus($x, $y))) = true',
  'lt($x, $y) = true & lt($y, $z) = true => lt($x, $z) = true',
  'lt($x, $y) => not(lt($y, $x))',
  'lt($x, $y) = false => plus($y, minus($x, $y)) = $x',
  'plus($x, $y) = plus($x, $z) => $y = $z',
  'plus($x, $y) = zero => $x = zero',
  '$x != zero => suc(dec($x)) = $x',
  'suc($x) != $x',
  'lt($x, $y) = true => $x != $y',
  'and($a, or($b, $c)) = or(and($a, $b), and($a, $c))',
  'length(append($l, $k)) = plus(length($l), length($k))',
  'length(reverse($l)) = length($l)',
  'reverse(reverse($l)) = $l',
  'reverse(append($l, $k)) = append(reverse($k), reverse($l))',
  'contains(append($l, $k), $x) = or(contains($l, $x), contains($k, $x))',
  'contains($l, $x) = false => remove($l, $x) = $l',
];

test.each(THEOREMS)('it proves %s', (statement) => {
  expect(prove(statement).status).toBe('holds');
});

test('on random statements, no proof has a small counterexample and every witness refutes', () => {
  const random = seededRandom(3);
  const leaf = (name, sort) => ({ text: `$${name}:${sort}`, value: (variables) => variables[name] });
  const leaves = { nat: [leaf('x', 'nat'), leaf('y', 'nat')], bool: [leaf('b', 'bool')], list: [leaf('l', 'list')] };
  const small = [0, 1, 2, 3].flatMap((x) =>
    [0, 1, 2, 3].flatMap((y) =>
      [true, false].flatMap((b) => [[], [0], [1], [2, 0], [1, 1, 3]].map((l) => ({ x, y, b, l }))),
    ),
  );
  const literal = () => {
    const sort = ['nat', 'nat', 'bool', 'list'][Math.floor(random() * 4)];
    const [left, right, equal] = [
      randomTerm(random, sort, 2, leaves),
      randomTerm(random, sort, 2, leaves),
      random() < 0.8,
    ];
    const holds = (variables) => (String(left.value(variables)) === String(right.value(variables))) === equal;
    return { text: `${left.text} ${equal ? '=' : '!='} ${right.text}`, holds };
  };
  const read = (text) => {
    const numbers = [...text.matchAll(/suc\^(\d+)\(zero|suc\(zero|zero/g)].map(([all, times]) =>
      Number(times ?? all.length > 4),
    );
    return /^(true|false)$/.test(text) ? text === 'true' : /empty/.test(text) ? numbers : numbers[0];
  };
  const counts = { holds: 0, violated: 0, unknown: 0 };
  for (let round = 0; round < 250; round++) {
    const [conclusion, conditions] = [literal(), round % 2 ? [literal()] : []];
    const statement = [...conditions, conclusion].map(({ text }) => text).join(' => ');
    const refutes = (variables) => conditions.every(({ holds }) => holds(variables)) && !conclusion.holds(variables);
    const { status, witness } = prove(statement, { maxSteps: 5000 });
    counts[status]++;
    if (status !== 'violated') expect([statement, small.find(refutes)]).toEqual([statement, undefined]);
    else
      expect([
        statement,
        refutes(Object.fromEntries(Object.entries(witness).map(([name, text]) => [name, read(text)]))),
      ]).toEqual([statement, true]);
  }
  expect(Math.min(counts.holds, counts.violated)).toBeGreaterThan(25);
});

// The search for counterexamples would hide an unsound step, so here the search for proofs goes without it.
test('no statement that is one word away from a theorem, and false, is ever proved', async () => {
  const spec = await withAxioms('onto : list, list -> list;', ONTO);
  const random = seededRandom(5);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const alike = [
    ['$x', '$y', '$z', 'zero', 'suc($x)'],
    ['$l', '$k', 'empty'],
    ['plus', 'minus', 'times'],
    ['append', 'onto'],
    ['reverse', 'tail'],
    ['true', 'false'],
    ['and', 'or'],
  ];
  const [examples, blind] = [new Examples(spec, unmonitored), { try: () => ({ passed: 0 }) }];
  const statements = [...THEOREMS, 'onto($l, empty) = reverse($l)', 'onto($l, $k) = append(reverse($l), $k)'];
  const refuted = new Set();
  for (let round = 0; round < 400; round++) {
    const words = pick(statements).match(/[$\w]+|[^$\w]+/g);
    const at = pick([...words.keys()].filter((index) => alike.flat().includes(words[index])));
    const text = words.with(at, pick(alike.find((group) => group.includes(words[at])))).join('');
    const clause = spec.parseClause('statement', text.replace(/\$[xyz]/g, '$&:nat').replace(/\$[lk]/g, '$&:list'));
    if (refuted.has(text) || !examples.try(clause, 300, 10_000).counterexample) continue;
    refuted.add(text);
    expect([text, new InductiveSearch(spec, new Budget(6000, unmonitored), blind).prove(clause)]).toEqual([
      text,
      undefined,
    ]);
  }
  expect(refuted.size).toBeGreaterThan(150);
});

test('passing every example is not enough, but a large number in the statement is tried', () => {
  expect(prove('lt(times($x, $x), times(suc^900(zero), suc^900(zero))) = true').status).not.toBe('holds');
  expect(prove('lt(length($l), suc^70(zero)) = true', { maxSteps: 50_000 }).status).toBe('unknown');
  expect(prove('minus($x, suc^100000(zero)) = zero').witness).toEqual({ x: 'suc^100001(zero)' });
});

test('terms that are stuck, or never end, refute nothing', async () => {
  const spec = await withAxioms(
    'f, g, loop : nat -> nat;',
    'f(suc($x)) = $x; g(suc($x)) = $x; loop($x) = loop(suc($x));',
  );
  expect(prove('f($x) = g($x)', { spec })).toMatchObject({
    status: 'unknown',
    reason: expect.stringContaining('No axiom reduces f(zero)'),
  });
  expect(['f(zero) != zero', 'loop($x) = zero'].map((statement) => prove(statement, { spec }).status)).toEqual([
    'unknown',
    'unknown',
  ]);
  expect(prove('suc(f(zero)) = zero', { spec }).status).toBe('violated');
});

test('an axiom that an earlier one may pre-empt is not applied to variables', async () => {
  const spec = await withAxioms(
    'rare : list -> bool;',
    `rare(${'cons(zero, '.repeat(40)}$l${')'.repeat(40)}) = true; rare($l) = false;`,
  );
  expect(prove('rare($l) = false', { spec, maxSteps: 50_000 }).status).not.toBe('holds');
});

test('a lemma is proved first and then used; a false one is left out', async () => {
  const spec = await withAxioms('onto : list, list -> list;', ONTO);
  const statement = 'onto($l, empty) = reverse($l)';
  expect(prove(statement, { spec, lemmas: ['onto($l, $k) = reverse($l)'], maxSteps: 50_000 })).toMatchObject({
    status: 'unknown',
    reason: expect.stringContaining('onto($l, $k) = reverse($l) was not used'),
  });
  const { status, evidence } = prove(statement, { spec, lemmas: ['onto($l, $k) = append(reverse($l), $k)'] });
  expect([status, evidence[0].text]).toEqual([
    'holds',
    expect.stringMatching(/^Lemma 1: .*By induction on \$l.*By lemma 1/s),
  ]);
});

test('a sort without generators is never split', async () => {
  const spec = await specOf('Adt Open Interface Sorts thing;');
  expect(prove('$a = $b', { spec }).status).toBe('unknown');
});

test.each([
  ['', '', 'holds', /covers all/],
  [
    'f : nat, bool -> nat;',
    'f(zero, $b) = zero; f(suc($x), true) = $x;',
    'violated',
    /missing case at f\(suc\(\$\w+\), false\)/,
  ],
  [
    'f : nat, nat -> nat;',
    'lt($x, $y) => f($x, $y) = $y; lt($x, $y) = false => f($x, $y) = $x;',
    'holds',
    /covers all/,
  ],
  [
    'f : nat, nat -> nat;',
    'lt($x, $y) => f($x, $y) = $y; lt($y, $x) => f($x, $y) = $x;',
    'violated',
    /missing case.*lt\(.*= false/,
  ],
  ['f : nat, nat -> nat;', 'f($x, zero) = $x; f(zero, $y) = $y; f(suc($x), suc($y)) = zero;', 'holds', /disagree/],
  [
    'f : nat, nat -> bool;',
    'f($x, $x) = true;\nf($x, $y) = false;',
    'violated',
    /overlap.*line 1 gives true, and main\.spec, line 2 gives false/,
  ],
  ['f : nat -> nat;', 'f(dec($x)) = zero; f($x) = $x;', 'violated', /overlap/],
])('check-spec on %s %s says %s', async (operations, axioms, status, reason) => {
  expect(checkSpec(await withAxioms(operations, axioms), 100_000, unmonitored)).toMatchObject({
    status,
    reason: expect.stringMatching(reason),
  });
});

test('a stuck term that a catch-all axiom swallows refutes nothing', async () => {
  const axioms = 'same($x, $x) = true; same($x, $y) = false; part(suc($x)) = $x;';
  const spec = await withAxioms('same : nat, nat -> bool; part : nat -> nat;', axioms);
  expect(prove('same(part(zero), zero) = true', { spec }).status).toBe('unknown');
  expect(prove('same(part($x), zero) = true', { spec }).status).toBe('violated');
});
