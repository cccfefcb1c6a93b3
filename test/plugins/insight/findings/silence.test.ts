// Each kind of finding finds what was planted, and is silent on 100 logs without it: with ties, open cases and short extracts.
import { caseEnds } from 'sluice-pm/experimental';
import { findDrift } from 'sluice-pm/plugins/drift';
import { logOf, seededRandom } from 'sluice-pm/sdk';
import { DEFAULTS, findCauses } from '../../../../plugins/insight/causes/causes.js';
import { outcomeOf } from '../../../../plugins/insight/causes/outcome.js';
import { FINDERS } from '../../../../plugins/insight/findings/findings.js';
import { extract, steady } from '../../../support/extracts.js';
import { recorder } from '../../../support/logs.js';
import { seeds } from '../../../support/models.js';

const context = () => ({ ...recorder(), random: seededRandom(0) });
const textOf = (log, label) => FINDERS[label](log, context(), [])?.text;
const hundred = (steps, shape) => seeds(100).map((seed) => extract(seed, steps, shape));
const year = (steps, seed = 1) => extract(seed, steps, { cases: 900, days: 365, cut: 'end', dateOnly: false });
const causesOf = (log, target) =>
  findCauses(log, outcomeOf(log, target), DEFAULTS, context()).rows.map(({ condition }) => condition);
/** What the logs are told under a label, each after its seed. */
const told = (logs, label) => logs.flatMap((log, seed) => (textOf(log, label) ? `${seed}: ${textOf(log, label)}` : []));

const STEADY = hundred(steady);

test.each(['Waits', 'Rework', 'Causes', 'Change'])('no steady process has a finding on %s', (label) => {
  expect(told(STEADY, label)).toEqual([]);
});

describe('ends', () => {
  test('are told with their rates, and with the cases that are open', () => {
    const log = year(steady);
    const count = (end) => [...log.cases()].filter(({ activities }) => activities.includes(end)).length;
    const share = (cases) => `${Number(((100 * cases) / log.caseCount).toFixed(1))}%`;
    const open = log.openFlags.filter(Boolean).length;
    expect(textOf(log, 'Ends')).toBe(
      `Of the 900 cases, ${share(count('Pay'))} end with "Pay" and ${share(count('Refuse'))} end with "Refuse". The other ${open} (${share(open)}) seem to be still open.`,
    );
  });

  test('are inferred in long and short extracts, and give exactly the open cases', () => {
    const wrong = STEADY.flatMap((log, seed) =>
      log.openFlags.every((isOpen, at) => isOpen === (caseEnds(log).lacksEnd[at] === 1)) ? [] : seed,
    );
    expect(wrong).toEqual([]);
  });

  test('are not claimed of random logs', () => {
    const logs = hundred(({ random }) => seeds(4 + Math.floor(random() * 8)).map(() => `a${Math.floor(random() * 8)}`));
    expect(told(logs, 'Ends')).toEqual([]);
  });

  test('cases that stop early all year round are not said to be open', () => {
    const logs = hundred((order) => (order.random() < 0.1 ? ['Apply', 'Check'] : steady(order)), { cut: 'none' });
    expect(told(logs, 'Ends').filter((text) => /open/.test(text))).toEqual([]);
  });
});

describe('waits', () => {
  test('a long one is a bottleneck', () => {
    expect(
      textOf(
        year(() => ['Apply', 'Check', ['Review', 6], 'Pay']),
        'Waits',
      ),
    ).toMatch(/^Most time passes between "Check" and "Review": [56]/);
  });

  test('a nearly constant one is a timer, and hides no bottleneck', () => {
    const log = year(({ random }) => ['Apply', 'Check', ['Solve', 5], 'Tell', ['Close', () => 30 + random() / 10]]);
    expect(textOf(log, 'Waits')).toMatch(
      /^A timer, not a bottleneck, .* "Tell" and "Close".* Apart from that, .* "Check" and "Solve"/,
    );
  });

  test('no long wait of random length is called a timer', () => {
    expect(
      told(
        hundred(() => ['Apply', 'Check', ['Review', 6], 'Pay']),
        'Waits',
      ).filter((text) => /timer/.test(text)),
    ).toEqual([]);
  });
});

describe('rework', () => {
  test('is found where cases go back', () => {
    const log = year(({ random }) => ['Apply', 'Check', ...(random() < 0.2 ? ['Mend', 'Check'] : []), 'Pay']);
    const cases = [...log.cases()].filter(({ activities }) => activities.filter((name) => name === 'Check').length > 1);
    expect(textOf(log, 'Rework')).toMatch(`"Check" is done again in ${cases.length} cases`);
  });

  test('is not one receipt for each item, nor the events of a lifecycle', () => {
    const receipts = ({ random }) => ['Order', ...seeds(1 + Math.floor(random() * 3)).map(() => 'Receive'), 'Pay'];
    const items = ({ random }) => [
      'Order',
      ...seeds(random() < 0.1 ? 2 : 1).flatMap((item) => [
        ['Receive', 1, { item }],
        ['Invoice', 1, { item }],
      ]),
      'Pay',
    ];
    const phases = () => [
      'Apply',
      ...['schedule', 'start', 'complete'].map((phase) => ['Check', 1, { 'lifecycle:transition': phase }]),
      'Pay',
    ];
    expect(
      told(
        seeds(100).map((seed) => extract(seed, [receipts, items, phases][Math.floor(seed / 34)])),
        'Rework',
      ),
    ).toEqual([]);
  });
});

describe('causes', () => {
  test('of slowness are found in an attribute, and in a detour', () => {
    const slowed = year(({ region }) => ['Apply', ['Check', region === 'west' ? 6 : 1], 'Pay']);
    expect(textOf(slowed, 'Causes')).toMatch('where region is "west"');
    const detour = year(({ random }) => [
      'Apply',
      'Check',
      ...(random() < 0.25
        ? [
            ['Ask', 0.2],
            ['Hear back', 8],
          ]
        : []),
      'Review',
      'Pay',
    ]);
    expect(textOf(detour, 'Causes')).toMatch('where "Ask" is done');
  });

  test('a threshold is the round number that was planted', () => {
    const logs = seeds(10).map((seed) =>
      year(({ amount, random }) => ['Apply', 'Review', amount > 5000 && random() < 0.3 ? 'Refuse' : 'Grant'], seed),
    );
    expect(logs.map((log) => causesOf(log, 'has:Refuse'))).toEqual(logs.map(() => ['amount > 5000']));
  });

  test('are not what others did in place of the outcome, or later', () => {
    const ways = [
      ({ random }) =>
        random() < 0.15
          ? ['Apply', 'Refuse']
          : random() < 0.1
            ? ['Invoice', 'Apply', 'Grant']
            : ['Apply', 'Invoice', 'Grant'],
      ({ random }) => [
        'Apply',
        'Note',
        ...(random() < 0.3 ? ['Refuse', 'Note'] : ['Grant', 'Invoice', 'Note']),
        'File',
      ],
      ({ random }) => ['Apply', 'Review', ...(random() < 0.3 ? ['Draft refusal', 'Refuse'] : ['Grant'])],
      ({ random }) => ['Apply', ...(random() < 0.5 ? ['Grant'] : ['Review', random() < 0.5 ? 'Refuse' : 'Grant'])],
    ];
    expect(seeds(100).flatMap((seed) => causesOf(extract(seed, ways[Math.floor(seed / 25)]), 'has:Refuse'))).toEqual(
      [],
    );
  });
});

describe('change', () => {
  test('in the order of the work is told as lasting, and a dip as passing', () => {
    const screened = (isOn) => year(({ share }) => ['Apply', ...(isOn(share) ? ['Screen'] : []), 'Check', 'Pay']);
    expect(
      textOf(
        screened((share) => share > 0.5),
        'Change',
      ),
    ).toMatch(/^The process changed around 2024-0(6-3|7-0)/);
    expect(
      textOf(
        screened((share) => share > 0.5 && share < 0.6),
        'Change',
      ),
    ).toMatch(/^For a while .* 2024-0(6-3|7-0). to 2024-08-0.* went back/);
  });

  test('in speed is found with its path, its date and its size', () => {
    for (const seed of seeds(10)) {
      const log = year(({ share }) => ['Apply', 'Check', ['Pay', share < 0.5 ? 3 : 7]], seed);
      const { points, timing } = findDrift(log, {}, recorder());
      expect(points).toEqual([]);
      expect(timing).toEqual([expect.objectContaining({ from: 'Check', to: 'Pay' })]);
      const [{ time, beforeSeconds, afterSeconds }] = timing;
      expect(Math.abs(time - Date.UTC(2024, 6, 1)) / 86_400_000).toBeLessThan(25);
      expect([beforeSeconds / 86_400 / 3, afterSeconds / 86_400 / 7]).toEqual([
        expect.closeTo(1, 0.5),
        expect.closeTo(1, 0.5),
      ]);
    }
  });

  test('is not the swing of a queue that is busy nine tenths of the time', () => {
    const queues = seeds(100).map((seed) => {
      const random = seededRandom(seed);
      const minutes = (mean) => -mean * 60_000 * Math.log(1 - random());
      let [arrival, free] = [Date.UTC(2024, 0, 1), 0];
      const event = (name, time) => ({ 'concept:name': name, 'time:timestamp': new Date(Math.round(time)) });
      return logOf(
        seeds(2000).map(() => {
          arrival += minutes(60);
          free = Math.max(free, arrival) + minutes(54);
          return [event('Ask', arrival), event('Answer', free)];
        }),
      );
    });
    expect(queues.flatMap((log, seed) => (findDrift(log, {}, recorder()).timing.length > 0 ? seed : []))).toEqual([]);
  });
});

describe('flaws of the data', () => {
  test('are told where there are some', () => {
    expect(textOf(extract(1, steady, { dateOnly: true }), 'Data')).toMatch('(100%) have a date but no time of day');
  });

  test('are not told of clean logs', () => {
    expect(told(hundred(steady, { dateOnly: false }), 'Data')).toEqual([]);
  });
});
