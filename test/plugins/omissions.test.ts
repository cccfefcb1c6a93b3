// A view that leaves something out says so, and what it keeps is chosen from all.
import { LogBuilder, logOf } from 'sluice-pm/sdk';
import { caseList } from '../../plugins/logs/summaries/explore/case-list.js';
import { liveMap } from '../../plugins/logs/summaries/explore/live-map.js';
import { timeline } from '../../plugins/logs/summaries/explore/timeline.js';
import { folderWith, hostIn, xesOf } from '../support/command.js';
import { recorder } from '../support/logs.js';

const eventAt = (activity, seconds) => ({ 'concept:name': activity, 'time:timestamp': new Date(seconds * 1000) });
const viewOf = async (chain, files) => (await (await hostIn(folderWith(files))).chain(chain)).view;

describe('of 60,000 cases', () => {
  const builder = new LogBuilder();
  for (let index = 0; index < 60_000; index++) {
    builder.endEvent(eventAt('a', index));
    builder.endEvent(eventAt('b', index + (index === 55_555 ? 1e6 : 1 + (index % 100))));
    builder.endCase({ 'concept:name': `c${index}`, amount: index === 54_000 ? -1 : 5 });
  }
  const log = builder.finish();
  const idsWith = (settings) => caseList(log, { sort: 'log', ...settings }).table.rows.map(({ id }) => id);

  test('the list has the extremes that lie past its cut, and says what it lists', () => {
    const ids = new Set(idsWith({}));
    expect(['c55555', 'c54000', 'c59999', 'c53000'].map((id) => ids.has(id))).toEqual([true, true, true, false]);
    expect(caseList(log, { sort: 'log' }).caption).toContain('the first 50,000 of 60,000 cases');
  });

  test('all are sorted and searched', () => {
    expect(idsWith({ sort: 'slowest' }).slice(0, 3)).toEqual(['c55555', 'c99', 'c199']);
    expect(idsWith({ sort: 'latest' })[0]).toBe('c59999');
    expect(idsWith({ search: 'C53000' })).toEqual(['c53000']);
  });

  test('the map says how many it plays', () => {
    const { blocks } = liveMap(log, { show: 'frequency', aggregate: 'mean', play: true }, recorder());
    expect([blocks[0].tokens.length, blocks[0].caption]).toEqual([15_000, expect.stringContaining('one case in 4')]);
  });
});

test('a timeline says where it stops', () => {
  const log = logOf([Array.from({ length: 501 }, (_, at) => eventAt('a', at))]);
  expect(timeline(log, log.caseAt(0))[0].caption).toMatch(/^501 events.* Only the first 500 are drawn/);
});

test('a model names every activity that it lacks', async () => {
  const chain = `read l.xes | parse-tree text="'a'" | align | deviation-model`;
  const { nodes } = (await viewOf(chain, { 'l.xes': xesOf(['abcdefghijklmnop']) })).blocks[0].graph;
  const lacking = nodes.filter(({ details }) => details?.includes('not in the model'));
  expect(lacking.at(-1).label).toBe('‼ 11 more activities');
  expect(lacking.flatMap(({ actions }) => actions.map(({ args }) => args.activity)).join('')).toBe('bcdefghijklmnop');
});

test('a comparison names its sides, by default as the logs name themselves', async () => {
  const named = (name) => xesOf(['ab']).replace('<trace>', `<string key="concept:name" value="${name}"/><trace>`);
  const files = { 'n.xes': named('North'), 's.xes': named('South') };
  const textOf = async (args) =>
    (await viewOf(`read n.xes | compare-logs other=s.xes ${args} | comparison-view`, files)).blocks[0].text;
  expect(await textOf('')).toContain('A is North (1 case), and B is South (1 case).');
  expect(await textOf('otherName=Last')).toContain('B is Last');
});

test.each([
  ['2024-03-02', 'good'],
  ['never', undefined],
])('a preview has a tick only if no row is faulty, as with the time %s', async (time, tone) => {
  const rows = Array.from({ length: 30 }, (_, at) => `${at},a,2024-03-01\n`).join('');
  const files = { 't.csv': `case,activity,time\n${rows}1,b,${time}\n` };
  const [first] = (await viewOf('table-preview t.csv format=csv', files)).blocks;
  expect([first.tone, first.text.includes('✓')]).toEqual([tone, tone === 'good']);
});

test('XES issues that change no result are a note, and no warning', async () => {
  const levels = [];
  const xes = '<log><trace><event><string key="concept:name" value="a"/></event></trace></log>';
  const host = await hostIn(folderWith({ 'l.xes': xes }), { onMessage: ({ level }) => levels.push(level) });
  await host.chain('read l.xes');
  expect(levels).toEqual(['note']);
});
