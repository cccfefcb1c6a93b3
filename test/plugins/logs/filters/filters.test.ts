import fc from 'fast-check';
import { logOf, seededRandom, unmonitored } from 'sluice-pm/sdk';
import { SampleCases, SplitCases } from '../../../../plugins/logs/filters/arrange.plugin.js';
import { filterCases } from '../../../../plugins/logs/filters/filter-cases.js';
import { filterEvents } from '../../../../plugins/logs/filters/filter-events.js';
import { mergeLogs } from '../../../../plugins/logs/filters/merge.js';
import { sortEvents, sortedCases } from '../../../../plugins/logs/filters/sort.js';
import { recorder, traces } from '../../../support/logs.js';

const on = (name, day, rest = {}) => ({
  'concept:name': name,
  'time:timestamp': new Date(Date.UTC(2024, 0, day)),
  ...rest,
});
const LOG = logOf([
  [on('a', 3, { cost: 35 }), on('b', 5, { code: '007' })],
  [on('b', 1, { cost: 2.5, code: '7' }), on('a', 2), on('c, d', 9)],
  ['a'],
  [],
]).edit({
  case: (draft, { index }) => draft.set('age', [30, 9, undefined, 100][index]),
});
const ids = (log) => [...log.cases()].map(({ id }) => id).join('');

test.each([
  [{ starts: ['a'] }, '13'],
  [{ ends: ['a', 'b'] }, '13'],
  [{ contains: ['c', ' d'] }, '2'],
  [{ follows: ['b', 'a'] }, '2'],
  [{ follows: ['a', 'a'] }, ''],
  [{ from: '2024-01-03' }, '1'],
  [{ to: '2024-01-09' }, '1'],
  [{ to: '2024-01-09', timezone: 'America/Lima' }, '12'],
  [{ from: '2024', to: '2025' }, '12'],
  [{ minSeconds: 172_800 }, '12'],
  [{ maxSeconds: 172_800 }, '1'],
  [{ indices: [3, 0] }, '14'],
  [{ ids: ['2'] }, '2'],
  [{ attribute: 'age' }, '124'],
  [{ attribute: 'case:age', min: 10, max: 99 }, '1'],
  [{ attribute: 'age', values: ['9'] }, '2'],
  [{ starts: ['a'], contains: ['b'] }, '1'],
])('filter-cases %j keeps the cases %s, and with keep=false the others', (filter, kept) => {
  expect(ids(filterCases(LOG, { ...filter, keep: true }, () => {}))).toBe(kept);
  expect(ids(filterCases(LOG, { ...filter, keep: false }, () => {}))).toBe(
    [...'1234'].filter((id) => !kept.includes(id)).join(''),
  );
});

test('filters agree with regular expressions, also on a log that is filtered already', () => {
  const words = fc.array(fc.string({ unit: fc.constantFrom(...'abcx'), maxLength: 6 }), { minLength: 1 });
  const property = fc.property(words, (all) => {
    const without = filterEvents(logOf(all), { values: ['x'], keep: false }, () => {});
    const log = filterCases(without, { follows: ['a', 'b', 'a'], keep: true }, () => {});
    expect([...log.cases()].map(({ activities }) => activities.join(''))).toEqual(
      all.map((word) => word.replaceAll('x', '')).filter((word) => /a.*b.*a/.test(word)),
    );
  });
  fc.assert(property, { seed: 5 });
});

test.each([
  [{ attribute: 'cost', values: ['35.0'] }, ['1: a']],
  [{ attribute: 'code', values: ['007'] }, ['1: b']],
  [{ attribute: 'cost', max: 3 }, ['2: b']],
  [{ attribute: 'cost', keep: false }, ['1: b', '2: a c, d', '3: a']],
  [{ from: '2024-01-02', to: '2024-01-05' }, ['1: a', '2: a']],
])('filter-events %j drops the cases that it empties', (filter, expected) => {
  expect(traces(filterEvents(LOG, { keep: true, ...filter }, () => {}))).toEqual(expected);
});

test('a mistake in a filter is named', () => {
  const { warn, warnings } = recorder();
  filterCases(logOf([['Pay order']]), { contains: ['Pay ordr'], keep: true }, warn);
  expect(warnings).toEqual(['The log has no activity "Pay ordr". Did you mean "Pay order"?']);
  expect(() => filterEvents(LOG, { attribute: 'cots', keep: true }, warn)).toThrow(
    /Did you mean "cost"[\s\S]*concept:name, time:timestamp/,
  );
  expect(() => filterCases(LOG, { from: '03/04/2024', keep: true }, warn)).toThrow(/from must be a date/);
  expect(() => filterCases(LOG, { indices: [4], keep: true }, warn)).toThrow(/no case at index 4/);
  expect(() => filterCases(logOf(['a']), { minSeconds: 1, keep: true }, warn)).toThrow(/time:timestamp/);
});

test('a sample depends on its seed alone, draws each case equally often, and has a complement', () => {
  const sample = (seed, keep = true) =>
    ids(new SampleCases().run({ log: LOG, percent: 50, keep }, { random: seededRandom(seed) }).log);
  expect(sample(7)).toBe(sample(7));
  expect([...sample(7), ...sample(7, false)].sort().join('')).toBe('1234');
  const drawn = Array.from({ length: 600 }, (_, seed) => sample(seed));
  for (const pair of ['12', '13', '14', '23', '24', '34'])
    expect(Math.abs(drawn.filter((each) => each === pair).length - 100)).toBeLessThan(35);
});

test('a split by time learns from the cases that start first', () => {
  const { train, test } = new SplitCases().run({ log: LOG, percent: 25, by: 'time' }, {});
  expect([ids(train), ids(test)]).toEqual(['2', '134']);
});

test('cases sort stably, with those that lack a value last', () => {
  const order = (by, descending?) => ids(LOG.selectCases(sortedCases(LOG, by, descending)));
  expect([order('start'), order('duration', true), order('length'), order('age'), order('age', true)]).toEqual([
    '2134',
    '2134',
    '4312',
    '2143',
    '4123',
  ]);
  const many = logOf(Array(11).fill('a'));
  expect(many.caseAt(sortedCases(many, 'id', true)[0]).id).toBe('11');
});

test('events sort within their case, and one without a time follows the one before it', () => {
  expect(
    traces(sortEvents(logOf([['z', on('c', 3), 'd', on('a', 1), on('b', 1)], [on('e', 0)]]), 'time:timestamp')),
  ).toEqual(['1: z a b c d', '2: e']);
});

test('merging appends cases, or joins those with the same id', () => {
  const other = logOf([[on('x', 4)]]);
  expect(traces(mergeLogs(other, LOG, false, unmonitored))).toEqual(['1: x', ...traces(LOG)]);
  const joined = mergeLogs(other, LOG, true, unmonitored);
  expect([traces(joined)[0], joined.caseCount, joined.caseAt(0).get('age')]).toEqual(['1: a x b', 4, 30]);
});
