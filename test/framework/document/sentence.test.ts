import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sentenceOf } from '../../../framework/document/sentence.js';
import { ROOT } from '../../support/command.js';

const { plugins, guide } = JSON.parse(readFileSync(join(ROOT, 'registry.json'), 'utf8'));
const pluginOf = (id) => plugins.find((plugin) => plugin.id === id);

test.each([
  ['filter-cases', { contains: ['Reject order'], keep: false }, 'Without Reject order'],
  ['filter-cases', { minSeconds: 3024000 }, 'Lasting at least 35 d'],
  [
    'filter-cases',
    { contains: ['a', 'b'], maxSeconds: 3600, keep: false },
    'All but: with a or b, lasting at most 1 h',
  ],
  ['filter-cases', { attribute: 'channel', values: ['web'] }, 'channel is web'],
  ['filter-cases', { directly: ['a', 'b'] }, 'With a → b'],
  [
    'filter-cases',
    { from: '2024-02-01', to: '2024-03-01', period: 'started' },
    'Cases from 2024-02-01, before 2024-03-01, started in that time',
  ],
  ['filter-events', { values: ['Pay'], keep: false }, 'Events whose activity is not Pay'],
  ['filter-variants', { coverage: 80 }, 'The variants that cover 80% of the cases'],
  ['inductive-miner', { noise: 0.2 }, 'Title: noise 0.2'],
  ['inductive-miner', { gone: true }, 'Title: gone on'],
])('%s %j reads "%s"', (id, args, sentence) => {
  expect(sentenceOf('Title', pluginOf(id).params.properties, args)).toBe(sentence);
});

test('every shortcut names a step, and a group of its form', () => {
  for (const { step, group } of Object.values(guide.shortcuts).flat())
    expect([undefined, ...Object.values(pluginOf(step).params.properties).map((schema) => schema.group)]).toContain(
      group,
    );
});
