import { logOf } from 'sluice-pm/sdk';
import { checkRules, strangersIn } from '../../../plugins/declare/checking/check-rules.js';
import { parseTyped } from '../../../plugins/declare/rules/decl.js';

const log = logOf([
  [
    {
      'concept:name': 'pay',
      'time:timestamp': new Date('2024-03-01T10:00Z'),
      amount: 100,
      'ICD-10': 4,
      'cost/unit': 3,
      'Net (EUR)': 80,
      'check-in': 'follow-up',
      user: 'a.smith',
      name: "O'Brien (EU)",
      code: '12-345',
      id: '007',
      count: '10',
      note: 'n/a',
      paid: true,
    },
    { 'concept:name': 'ship', 'time:timestamp': new Date('2024-03-01T10:01Z'), amount: 120, count: '9' },
  ],
]);
const rulesWith = (condition: string) => parseTyped(`Response[pay, ship] | |${condition}`);
const holds = (condition: string) => checkRules(log, rulesWith(condition)).summary.compliant === 1;

test.each([
  ['T.amount > A.amount*1.1', true],
  ['T.amount>A.amount*1.3', false],
  ['T.amount-A.amount=20', true],
  ['T.amount-20 = A.amount', true],
  ['T.amount -20 = A.amount', true],
  ['T.amount/A.amount = 1.2', true],
  ['T.amount = 1.2*A.amount', true],
  ['T.amount = 20+A.amount', true],
  ['T.amount = 2*50+30-10', true],
  ['T.amount is A.amount+20', true],
  ['T.amount = (A.amount - 40) * 2', true],
  ['(T.amount - A.amount) / 2 = 10', true],
  ['((T.amount-A.amount)*(1+1) = 40) and (A.amount > 1e-3)', true],
  ['not(T.amount > (A.amount)) or(-A.amount < -99)', true],
  ['A.amount*-1 = -100', true],
  ['t.amount > a.amount * 1.1', true],
  ['t.amount is a.amount', false],
  ['T.amount is not a.amount and B.amount = 120', true],
  ['A.user is a.smith and A.user = a.smith and A.user in (t.jones, a.smith)', true],
  ['A.ICD-10 = 4 and A.cost/unit*2 = 6 and A.Net (EUR) = 80 and A."Net (EUR)"+1 = 81', true],
  ['A.check-in is follow-up and A.check-in = follow-up and A.code = 12-345', true],
  [`(A.name is O'Brien (EU)) and A.name in ("x, y", "O'Brien (EU)")`, true],
  ['A.time:timestamp > 2024-03-01 and T.time:timestamp < 2024-03-01T12:00+01:00', true],
  ['T.time:timestamp - A.time:timestamp = 60000', true],
  ['A.id is 007 and A.id is not 7 and A.amount is 100.0 and A.paid is TRUE', true],
  ['A.count > T.count and A.count + T.count = 19', true],
  ['not T.paid is true', false],
  ['not (T.paid is true and A.amount = 100)', false],
  ['not (T.paid is true and A.amount = 5)', true],
  ['T.paid not in (true)', false],
  ['not not A.amount = 100', true],
  ['not false', true],
  ['A.note > 5 or not A.note > 5 or A.note * 2 > 0', false],
])('%s is %s, and names only what the log has', (condition, expected) => {
  expect([holds(condition), strangersIn(rulesWith(condition), log)]).toEqual([expected, []]);
});

test.each([
  ['T.amount > A.amount*rate', /"rate" where it needs a number/],
  ['T.amount > A.amount*1,1', /"1,1" where it needs a number/],
  ['T.time:timestamp > A.time:timestamp + 5', /compares a date with the result of arithmetic/],
  ['A.time:timestamp > 01/03/2024', /"01\/03\/2024" where it needs a date/],
  ['T.amount > (A.amount + 1', /needs "\)" at its end/],
  ['T.amount > and A.amount > 1', /needs a value where it has "and"/],
])('%s is refused', (condition, message) => {
  expect(() => strangersIn(rulesWith(condition), log)).toThrow(message);
});

test('the target is refused in the first condition, in small letters too', () => {
  expect(() => strangersIn(parseTyped('Response[pay, ship] |A.user is t.user'), log)).toThrow('after the second bar');
});

const repeated = (term: string, sign: string) => new Array(4000).fill(term).join(sign);

test.each([
  ['a sum', `${repeated('A.amount', '+')} = 400000`],
  ['a product', `A.amount${repeated(' * 2 / 2', '')} = 100`],
  ['and', repeated('T.amount > 1', ' and ')],
  ['or', `${repeated('same amount', ' or ')} or T.amount = 120`],
  ['a list', `T.amount in (${repeated('1', ', ')}, 120)`],
])('%s of 4,000 terms has its value', (_, condition) => {
  expect([holds(condition), holds(`not (${condition})`), strangersIn(rulesWith(condition), log)]).toEqual([
    true,
    false,
    [],
  ]);
});

test.each(['(', 'not ', 'A.amount > (', 'A.amount > -('])('"%s" nests up to a limit', (opening) => {
  const [start, repeat] = opening.includes('>') ? opening.split(/(?<=> )/) : ['', opening];
  expect(() => rulesWith(start + repeat.repeat(4000))).toThrow('nests more than 100 deep');
});
