import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { parseChain } from '../../../framework/workflow/chain.js';
import { quote, splitWords, textOf } from '../../../framework/workflow/words.js';

const valuesOf = (step) => parseChain(step)[0].args.map(({ choices }) => choices.map((given) => given.text ?? given));

test('words are split and unquoted as sh does it, except that a backslash stays before a letter', () => {
  const inside = (...letters) =>
    fc.array(fc.constantFrom('a', ' ', '|', '#', 'é', ...letters), { maxLength: 4 }).map((all) => all.join(''));
  const piece = fc.oneof(
    fc.constantFrom('a', 'b=', '\\ ', "\\'", '\\\\', '\\|', '\\a'),
    inside('"', '\\', '$').map((text) => `'${text}'`),
    inside("'", '\\"', '\\\\', '\\$', '\\a').map((text) => `"${text}"`),
  );
  const words = fc.sample(fc.array(piece, { minLength: 1, maxLength: 4 }), { seed: 1, numRuns: 400 });
  const line = words.map((pieces) => pieces.join('')).join('  ');
  const forSh = words.map((pieces) => pieces.map((each) => (each === '\\a' ? '\\\\a' : each)).join('')).join('  ');
  const expected = execFileSync('sh', ['-c', `printf '%s\\n' ${forSh}`], { encoding: 'utf8' })
    .split('\n')
    .slice(0, -1);
  expect(splitWords(line).map(({ letters }) => textOf(letters))).toEqual(expected);
});

test('any text, once quoted, is one plain value', () => {
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('as', '@x', '{a,b}', '|', '#', '[1]'));
  fc.assert(
    fc.property(text, (value) => void expect(valuesOf(`step key=${quote(value)}`)).toEqual([[value]])),
    { seed: 2 },
  );
});

test.each([
  ['s x={1,2}', [['1', '2']]],
  ['s {a, b}-{1,2}.xes', [['a-1.xes', 'a-2.xes', 'b-1.xes', 'b-2.xes']]],
  ["s '{1,2}' m-{key}.pnml", [['{1,2}'], ['m-{key}.pnml']]],
  ["s x={'a,b',c}", [['a,b', 'c']]],
  ['s cost={"a": 1, "b|c": 2} list=["x y", "z"]', [['{"a": 1, "b|c": 2}'], ['["x y", "z"]']]],
  ["s @name '@text'", [[{ reference: 'name' }], ['@text']]],
])('%s has the values %j', (step, values) => {
  expect(valuesOf(step)).toEqual(values);
});

test.each([
  ['', /empty/],
  ['a | | b', /between two steps/],
  ['a |', /between two steps/],
  ["a 'b", /never closed.*\n {2}a 'b\n {4}\^/],
  ['a as', /takes one name/],
  ['a as 1x', /starts with a letter/],
  [`a x=${'{1,2,3,4}'.repeat(12)}`, /more than 10000 branches/],
])('"%s" is a syntax error', (chain, message) => {
  expect(() => parseChain(chain)).toThrow(message);
});
