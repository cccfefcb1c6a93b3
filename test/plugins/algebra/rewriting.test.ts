import { seededRandom } from 'sluice-pm/sdk';
import { numeral, randomTerm, rewrite, specOf, valueText, withAxioms } from '../../support/algebra.js';

const constant = (value) => ({ text: valueText(value), value: () => value });
const LEAVES = {
  nat: [0, 1, 2, 3, 7].map(constant),
  bool: [true, false].map(constant),
  list: [[], [2], [1, 2, 1]].map(constant),
};

test('the built-in types agree with integers and arrays, at once and step by step', async () => {
  const [spec, random] = [await withAxioms(), seededRandom(1)];
  for (let round = 0; round < 600; round++) {
    const term = randomTerm(random, ['nat', 'bool', 'list'][round % 3], 3, LEAVES);
    const { text, steps } = rewrite(spec, term.text, { trace: true });
    expect([term.text, text, steps.at(-1)]).toEqual([term.text, valueText(term.value()), text]);
  }
});

test('on random axioms, overlapping and partial, the machine and the trace end in the same term', async () => {
  const random = seededRandom(2);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const patterns = (name) => [
    'zero',
    `$${name}`,
    `suc($${name})`,
    `suc($${name})`,
    `suc^2($${name})`,
    'suc(zero)',
    '$x',
  ];
  let compared = 0;
  for (let round = 0; round < 300; round++) {
    const axioms = Array.from({ length: 3 }, () => {
      const left = [pick(patterns('x')), pick(patterns('y'))];
      const [x, y] = ['$x', '$y'].map((name) => (left.join().includes(name) ? name : 'zero'));
      const condition = pick(['', '', '', `${x} != ${y} => `, `g(${x}) = ${y} => `]);
      return `${condition}f(${left}) = ${pick([x, `suc(f(${x}, ${y}))`, `f(${x}, ${y})`, `suc^2(f(${x}, ${y}))`, `g^2(${y})`])};`;
    });
    const spec = await withAxioms(
      'f : nat, nat -> nat; g : nat -> nat;',
      `${axioms.join(' ')} g(suc($x)) = $x; g(g(g($x))) = zero;`,
    );
    for (const term of [0, 1, 2, 3].map(
      () => `f(${numeral(pick([0, 1, 2, 5]))}, ${pick([numeral(pick([0, 1, 3, 6])), 'suc(g(zero))'])})`,
    )) {
      let text = '';
      try {
        ({ text } = rewrite(spec, term, { maxSteps: 200 }));
      } catch {
        continue;
      }
      expect([axioms, term, rewrite(spec, term, { trace: true }).steps.at(-1)]).toEqual([axioms, term, text]);
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(800);
});

test('large numbers are small, and deep terms overflow no stack', async () => {
  const spec = await withAxioms('upTo : nat -> list;', 'upTo(zero) = empty; upTo(suc($x)) = cons($x, upTo($x));');
  expect(rewrite(spec, 'minus(times(suc^40000(zero), suc^50000(zero)), suc^7(zero))').text).toBe(
    numeral(1_999_999_993),
  );
  expect(rewrite(spec, 'length(upTo(suc^200000(zero)))').text).toBe(numeral(200_000));
  expect(rewrite(spec, 'upTo(suc^100000(zero))').text).toMatch(/^cons\(suc\^99999\(zero\), cons.*empty\){100000}$/);
  expect(() => rewrite(spec, 'times(suc^50000(zero), suc^50000(zero))')).toThrow(/limit/);
});

test('normal forms are remembered, so a recursion that repeats itself takes few steps', async () => {
  const spec = await withAxioms(
    'fib : nat -> nat;',
    'fib(zero) = zero; fib(suc(zero)) = suc(zero); fib(suc^2($x)) = plus(fib(suc($x)), fib($x));',
  );
  expect(rewrite(spec, 'fib(suc^40(zero))', { maxSteps: 5000 }).text).toBe(numeral(102_334_155));
});

test('a term that no rule reduces stays, and is not known to differ from anything', async () => {
  const spec = await withAxioms('odd : nat -> nat; test : nat -> bool;', '$x != zero => test($x) = true;');
  expect(rewrite(spec, 'plus(suc(zero), odd(dec(suc(zero))))')).toMatchObject({
    text: 'suc(odd(zero))',
    isValue: false,
  });
  expect(['test(odd(zero))', 'test(suc(odd(zero)))', 'test($x)'].map((term) => rewrite(spec, term).text)).toEqual([
    'test(odd(zero))',
    'true',
    'test($x)',
  ]);
});

test('generators may have axioms', async () => {
  const spec = await specOf(
    'Adt Clock Interface Sorts hour; Generators noon : hour; next : hour -> hour; Body Axioms next^12($h) = $h; Variables h : hour;',
  );
  expect(rewrite(spec, 'next^1000(noon)')).toMatchObject({ text: 'next^4(noon)', isValue: true });
});

test.each([
  ['ping($x) = pong(suc($x)); pong($x) = ping($x);', /ping\(\$x\) = pong.*pong\(\$x\) = ping.*maxSteps/s],
  ['ping($x) = zero => ping($x) = zero;', /=> ping\(\$x\) = zero {2}\(main\.spec, line 1\)/],
])('endless rewriting stops, and names the rules that loop: %s', async (axioms, message) => {
  const spec = await withAxioms('ping, pong : nat -> nat;', axioms);
  const run = () => rewrite(spec, 'ping(times(suc^9(zero), suc(zero)))', { maxSteps: 100_000 });
  expect(run).toThrow(message);
  expect(run).not.toThrow(/times/);
});
