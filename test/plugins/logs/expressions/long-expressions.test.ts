import { compileOn } from 'sluice-pm/plugins/expressions';
import { logOf } from 'sluice-pm/sdk';

const TERMS = 5000;
const evaluate = (text: string) => compileOn(logOf(['ab']), text, { level: 'case', warn() {} })(0, -1);
const repeated = (term: string, sign: string) => new Array(TERMS).fill(term).join(sign);

test.each([
  ['a sum', repeated('events', '+'), 2 * TERMS],
  ['a difference', repeated('1', ' - '), 2 - TERMS],
  ['a product', `7${repeated('*2/2%9', '')}`, 7],
  ['joined text', repeated("'x'", '+'), 'x'.repeat(TERMS)],
  ['and', `${repeated('events = 2', ' and ')} and events = 3`, false],
  ['or', `${repeated('events = 3', ' or ')} or events = 2`, true],
  ['a list', `events in (${repeated('1', ',')}, 2)`, true],
  ['an aggregate', `sum(${repeated('position', '+')})`, 3 * TERMS],
])('%s of 5,000 terms has its value', (_, text, expected) => {
  expect(evaluate(text)).toBe(expected);
});

test('brackets nest up to the limit, and what is past a limit is refused', () => {
  expect(evaluate(`${'(1 + 1 * '.repeat(99)}1${')'.repeat(99)}`)).toBe(100);
  for (const opening of ['(', '-', 'not ', 'abs('])
    expect(() => evaluate(`${opening.repeat(TERMS)}1`)).toThrow('nests more than 100 deep');
  expect(() => evaluate('1+'.repeat(60_000))).toThrow('100,000 characters');
});

test('a value of the wrong type is shown at its own operator in a chain', () => {
  expect(() => evaluate("1 + 2 - 'x' + 3")).toThrow(/character 7: .*needs a number/);
});
