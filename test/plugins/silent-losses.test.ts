import { folderWith, hostIn } from '../support/command.js';

const CSV = 'case,activity,time,resource\n1,Check order,2024-01-01,ann\n1,Pay,2024-01-02,ann\n';

async function warningsOf(chain, csv = CSV) {
  const host = await hostIn(folderWith({ 'l.csv': csv }));
  const outputs = await host.chain(chain);
  return { host, outputs, warnings: host.messages.filter((message) => !message.startsWith('l.csv: case=')) };
}

test('a write that passes over the last result names it, unless that is written too or another is asked for', async () => {
  expect((await warningsOf('read l.csv | inductive-miner | write out.csv')).warnings).toEqual([
    expect.stringMatching(/gets the log.*the tree from "inductive-miner"/),
  ]);
  for (const rest of ['write m.pnml | write out.csv', 'write all.html | write out.csv', 'write out.csv @log'])
    expect((await warningsOf(`read l.csv | inductive-miner | ${rest}`)).warnings).toEqual([]);
});

test.each(['Check\u00a0order', 'Check  order', 'Check\u200b order'])(
  '%j beside "Check order" is warned of, with a cure that works',
  async (name) => {
    const csv = `${CSV}2,${name},2024-01-03,ann\n`;
    const { warnings } = await warningsOf('read l.csv', csv);
    const [cure] = /rename-activities.*/.exec(warnings.join());
    expect((await warningsOf(`read l.csv | ${cure}`, csv)).outputs.log.activities).toEqual(['Check order', 'Pay']);
  },
);

test('a measure that needs start times says so in its view, and keeps its 0 in the JSON', async () => {
  const { host, outputs } = await warningsOf('read l.csv | resource-profile');
  const { blocks } = (await host.run('resource-profile-view', outputs)).view;
  expect(outputs.profiles.toJSON()[0].averageWorkload).toBe(0);
  expect(blocks).toMatchObject([
    { figures: expect.arrayContaining([expect.objectContaining({ label: 'Workload', value: null })]) },
    { text: expect.stringContaining('need start times') },
  ]);
});
