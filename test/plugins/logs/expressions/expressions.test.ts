import fc from 'fast-check';
import { compileOn, literalOf, nameOf } from 'sluice-pm/plugins/expressions';
import { logOf, SluiceError } from 'sluice-pm/sdk';
import { folderWith, hostIn, plain } from '../../../support/command.js';
import { awkwardText, traces } from '../../../support/logs.js';

const CSV = `case,activity,time,resource,cost,case:amount,case:sales channel,case:due
1,a,2024-03-01T09:00,ann,1,100,web,2024-03-01T12:00
1,b,2024-03-01T10:00,bob,2.5,100,web,2024-03-01T12:00
1,b,2024-03-01T14:00,bob,,100,web,2024-03-01T12:00
1,c,2024-03-01T15:00,ann,4,100,web,2024-03-01T12:00
2,a,2024-03-02T09:00,cy,1,,shop,2024-03-09T00:00
2,c,2024-03-02T09:30,cy,1,,shop,2024-03-09T00:00
`;
const run = async (rest) => (await hostIn(folderWith({ 'l.csv': CSV }))).chain(`read l.csv ${rest}`);
const valuesOf = async (text) => {
  const { log } = await run('');
  return [0, 1].map((index) => compileOn(log, text, { level: 'case', warn() {} })(index, -1));
};

test.each([
  ['1 + 2 * 3 - -4 / 2 - 1', 8, 8],
  ['duration = 6h or duration < 1h30min and events > 2', true, false],
  ['amount * 2', 200, undefined],
  ['not amount > 500', true, true],
  ['missing(amount)', false, true],
  ["`sales channel` not in ('web', 'phone')", false, true],
  ["end > due and start >= 2024-03-01 and start < '2024-03-02'", true, false],
  ['(due - start) / 1h', 3, 159],
  ["has('b') and follows('a', 'c') and not directly('a', 'c')", true, false],
  ["count('b') + repeats + distinct(resource)", 5, 1],
  ["sum(cost) + max(wait, 'c')", 3607.5, 1802],
  ["any(activity = 'c' and resource = first(resource)) and all(cost <= 4 or missing(cost))", true, true],
  ["between('a', 'b')", 3600, undefined],
  ["if(weekday(start) > 5, 'weekend', lower('WEEK') + id)", 'week1', 'weekend'],
])('%s', async (text, first, second) => {
  expect(await valuesOf(text)).toEqual([first, second]);
});

test.each([
  ['events > 1 and amuont > 5', /character 16.*Did you mean "amount"\?\n {2}events.*\n {17}\^$/],
  ['cost > 1', /belongs to events.*any\(cost/],
  ['amount >', /character 9: expected a value/],
  ['(1 + 2', /expected "\)"/],
  ["id = 'x", /character 6.*never closed/],
  ['duration > 4hours', /character 12.*no duration/],
  ["amount > 'many'", /character 8: in case 1.*needs a number/],
  ['amount and true', /needs a condition/],
  ["constructor('return 1')", /no function "constructor"/],
  ['process.env', /no attribute "process.env"/],
  ['abs(1, 2)', /abs takes 1 argument/],
  [`${'('.repeat(500)}1`, /nests more than 100/],
])('%s is shown at its place', async (text, message) => {
  await expect(valuesOf(text)).rejects.toThrow(message);
});

test('any key and any text can be spelt, and any input gives a value or a message', () => {
  const spelt = fc.property(awkwardText, awkwardText, (key, value) => {
    const log = logOf([[{ 'concept:name': 'a', [`k${key}`]: value }]]);
    expect(compileOn(log, `${nameOf(`k${key}`)} = ${literalOf(value)}`, { level: 'event', warn() {} })(0, 0)).toBe(
      true,
    );
  });
  fc.assert(spelt, { seed: 3 });
  const words = fc.constantFrom(
    ..."( ) , - + * < = not and in 1 4h 'a' 2024-03-01 id has sum if count true year".split(' '),
  );
  const survives = fc.property(fc.array(words), (text) => {
    try {
      compileOn(logOf([['a']]), text.join(' '), { level: 'case', warn() {} })(0, -1);
    } catch (error) {
      expect(error).toBeInstanceOf(SluiceError);
    }
  });
  fc.assert(survives, { seed: 3, numRuns: 2000 });
});

test.each([
  ['filter-cases directly=a,c', ['2: a c']],
  ['filter-cases repeats=b', ['1: a b b c']],
  ['filter-cases attribute=org:resource values=bob', ['1: a b b c']],
  ['filter-cases attribute=due max=2024-03-01', ['1: a b b c']],
  ['filter-cases attribute=due min=2024-03-01T12:01', ['2: a c']],
  ['filter-cases where="amount > 5" keep=false', ['2: a c']],
  ['filter-events where="wait >= 1h and case:duration > 5h"', ['1: b b c']],
  ['trim-cases first=b last=b', ['1: b b']],
  ['trim-cases last=b,c', ['1: a b', '2: a c']],
  [`rename-activities names='{"a": "c", "c": "a"}' collapse=true`, ['1: c b a', '2: c a']],
  ['derive name=took value=duration | filter-cases attribute=took min=4h', ['1: a b b c']],
  [
    'derive name=step value="activity + resource" level=event | classify keys=step | filter-cases ids=2',
    ['2: acy ccy'],
  ],
])('%s', async (step, expected) => {
  expect(traces((await run(`| ${step}`)).log)).toEqual(expected);
});

test('a collapsed event runs from the first start to the last end', async () => {
  const { events } = plain(await run('| rename-activities collapse=true | show-case id=1')).case;
  expect(events[1]).toMatchObject({ start: '2024-03-01T10:00:00.000Z', time: '2024-03-01T14:00:00.000Z' });
});
