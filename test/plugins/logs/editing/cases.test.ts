import { logOf, unmonitored } from 'sluice-pm/sdk';
import { caseDetails } from '../../../../plugins/logs/editing/case-details.js';
import { classifierKeys, classifyBy } from '../../../../plugins/logs/editing/classify.js';
import { logsEqual } from '../../../../plugins/logs/editing/log-equal.js';
import { pairLifecycle } from '../../../../plugins/logs/editing/pair-lifecycle.js';

const step = (name, transition, time, rest = {}) => ({
  'concept:name': name,
  'lifecycle:transition': transition,
  'time:timestamp': new Date(time),
  ...rest,
});
const spans = (log) =>
  [...pairLifecycle(log, unmonitored).log.cases()].map(({ events }) =>
    events.map(({ activity, start, time }) => `${activity} ${+start}-${+time}`),
  );

test('a complete event takes the oldest open start, and events without a partner stay', () => {
  const log = logOf([
    [
      step('a', 'START', 1),
      step('a', 'start', 2),
      step('b', 'complete', 3),
      step('a', 'COMPLETE', 4),
      step('a', 'schedule', 5),
      step('c', 'start', 6),
    ],
    [],
    [step('c', 'complete', 7)],
  ]);
  expect(spans(log)).toEqual([['a 2-2', 'b 3-3', 'a 1-4', 'a 5-5', 'c 6-6'], [], ['c 7-7']]);
});

test.each(['concept:instance', 'org:resource'])('overlapping work is paired by %s', (key) => {
  const events = [
    ['start', 'x'],
    ['start', 'y'],
    ['complete', 'y'],
    ['complete', 'x'],
  ].map(([transition, value], time) => step('a', transition, time, { [key]: value }));
  expect(spans(logOf([events]))).toEqual([['a 1-2', 'a 0-3']]);
});

test('a paired event keeps what only its start had', () => {
  const log = logOf([[step('a', 'start', 1, { 'org:resource': 'Ann', n: 1 }), step('a', 'complete', 2, { n: 2 })]]);
  expect(pairLifecycle(log, unmonitored).log.eventAt(0).attributes).toMatchObject({
    'org:resource': 'Ann',
    n: 2,
    'lifecycle:transition': 'complete',
  });
});

test('activities are the chosen attributes, joined by +', () => {
  const log = logOf([[step('a', 'start', 1)]]).with({
    header: { classifiers: [{ name: 'Both', scope: 'event', keys: ['concept:name', 'lifecycle:transition'] }] },
  });
  expect(classifyBy(log, classifierKeys(log, 'Both')).activities).toEqual(['a+start']);
  expect(() => classifierKeys(log, 'both')).toThrow(/Did you mean "Both"/);
  expect(() => classifyBy(log, ['name'])).toThrow(/No event has the attribute "name"/);
});

test('logs are equal whatever the order of their keys', () => {
  expect(logsEqual(logOf([[{ a: 1, b: Number.NaN }]]), logOf([[{ b: Number.NaN, a: 1 }]]), unmonitored).status).toBe(
    'holds',
  );
});

test.each([
  [[[{ n: 1 }]], [[{ n: '1' }]], { case: '1', event: 1, key: 'n', log: 'the int 1', other: 'the string 1' }],
  [[[{ n: [1, 2] }]], [[{ n: [2, 1] }]], { key: 'n' }],
  [[[{ n: 2n ** 60n }]], [[{ n: 2n ** 60n + 1n }]], { key: 'n' }],
  [[[{}]], [[{ n: true }]], { log: null }],
  [['a', 'ab'], ['a', 'ba'], { case: '2', event: 1 }],
  [['a'], ['ab'], { case: '1', log: 1, other: 2 }],
  [['a'], [], { log: 1, other: 0 }],
])('difference %# is the witness', (a, b, witness) => {
  expect(logsEqual(logOf(a), logOf(b), unmonitored).toJSON()).toMatchObject({ status: 'violated', witness });
});

test("nested attributes and the log's own count too", () => {
  const log = logOf(['a']);
  const nested = log.edit({ event: (draft) => draft.within(['concept:name'], (inner) => inner.set('lang', 'en')) });
  expect(logsEqual(log, nested, unmonitored).witness).toMatchObject({ key: 'concept:name › lang' });
  expect(logsEqual(log, log.edit({ log: (draft) => draft.set('x', 1) }), unmonitored).status).toBe('violated');
});

test('a case is shown as JSON, with 64-bit integers as text', () => {
  const details = caseDetails(logOf([[{ 'concept:name': 'a', n: 2n ** 60n }]]), '1');
  expect(JSON.parse(JSON.stringify(details)).events).toEqual([
    {
      activity: 'a',
      time: null,
      start: null,
      resource: null,
      attributes: { 'concept:name': 'a', n: '1152921504606846976' },
    },
  ]);
  expect(() => caseDetails(logOf(['a']), '01')).toThrow(/no case "01"/);
});

test('an aborted start is not paired with a later complete event', () => {
  const events = ['start', 'ate_abort', 'start', 'complete'].map((transition, time) => step('a', transition, time));
  expect(spans(logOf([events]))).toEqual([['a 0-0', 'a 1-1', 'a 2-3']]);
});
