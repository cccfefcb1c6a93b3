import { claims } from '../../../support/claims.js';
import { folderWith, hostIn } from '../../../support/command.js';
import { seeds } from '../../../support/models.js';

const usual = ({ random }) => ['Apply', 'Check', ...(random() < 0.3 ? ['Ask'] : []), 'Grant', 'Pay'];
const screened = ({ random }) => [
  'Apply',
  'Screen',
  'Check',
  ...(random() < 0.3 ? ['Ask'] : []),
  'Grant',
  ['Pay', 49 + random()],
];

async function blockOf(log, other, settings = {}) {
  const host = await hostIn(folderWith());
  const { comparison } = await host.run('compare-logs', { log, other });
  return (await host.run('comparison-map', { comparison, ...settings })).view.blocks[0];
}
const marked = ({ nodes, edges }) =>
  [...nodes, ...edges]
    .filter(({ tone }) => tone && tone !== 'muted')
    .map(({ from, to, label, id }) => id ?? `${from} → ${to}: ${label}`)
    .sort();
const [A, B] = [claims(300, 1, usual), claims(400, 2, screened)];

test('a difference map marks a planted step, and nothing else', async () => {
  const { graph, caption } = await blockOf(A, B);
  expect(marked(graph)).toEqual([
    'Apply → Check: A +100',
    'Apply → Screen: B +100',
    'Screen',
    'Screen → Check: B +100',
  ]);
  expect(caption).toMatch('Coloured: 4 of 4 differences');
});

test('it marks a planted wait, and nothing else', async () => {
  const { graph } = await blockOf(A, B, { show: 'waiting' });
  expect(marked(graph)).toEqual(['Grant → Pay: B +2 d']);
  expect(graph.edges.find(({ to }) => to === 'Pay').tooltip).toMatch(
    /A: in 100% .* 1\.\d h\nB: in 100% .* 2\.1 d\nSlower in B/,
  );
});

test('side by side, an activity has the same cell in both maps, and each has its own paths', async () => {
  const { kind, rows } = await blockOf(A, B, { draw: 'side by side' });
  const [a, b] = rows[0].map(({ blocks }) => blocks[0].graph);
  expect([kind, ...rows[0].map(({ title }) => title)]).toEqual([
    'layout',
    expect.stringMatching('300 cases'),
    expect.stringMatching('400 cases'),
  ]);
  expect(a.nodes.map(({ id, at }) => [id, at])).toEqual(b.nodes.map(({ id, at }) => [id, at]));
  expect(a.nodes.find(({ id }) => id === 'Screen')).toMatchObject({ tone: 'muted', details: ['0%'] });
  expect([marked(a), marked(b)]).toEqual([
    ['Apply → Check: 100%'],
    ['Apply → Screen: 100%', 'Screen', 'Screen → Check: 100%'],
  ]);
});

test.each(['frequency', 'waiting'])('two logs of one process have no difference in %s', async (show) => {
  const { graph, caption } = await blockOf(A, claims(400, 2, usual), { show });
  expect(marked(graph)).toEqual([]);
  expect(caption).toMatch(/No (share|wait) differs by more than chance explains/);
});

test('a rare difference is drawn among 400 activities, and the caption says what is not', async () => {
  const long = (extra) =>
    claims(300, 3, ({ index }) => [
      ...seeds(399).map((step) => `s${step}`),
      ...(extra && index < 40 ? ['Recall'] : []),
    ]);
  const { graph, caption } = await blockOf(long(false), long(true));
  expect(marked(graph)).toContain('Recall');
  expect(caption).toMatch('Drawn: 14 of 400 activities');
});
