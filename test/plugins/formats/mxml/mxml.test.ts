import { logOf, unmonitored } from 'sluice-pm/sdk';
import { readMxml } from '../../../../plugins/formats/mxml/read-mxml.js';
import { writeMxml } from '../../../../plugins/formats/mxml/write-mxml.js';
import { logsEqual } from '../../../../plugins/logs/editing/log-equal.js';
import { memoryFile } from '../../../support/input-file.js';
import { mutants, recorder, survive, traces, written } from '../../../support/logs.js';

const read = (text, options = {}, context = recorder()) => readMxml(memoryFile(text, 't.mxml'), options, context);
const write = (log, context = recorder()) => written((file) => writeMxml(log, file, context));
const data = (values) =>
  `<Data>${Object.entries(values)
    .map(([name, value]) => `<Attribute name="${name}">${value}</Attribute>`)
    .join('')}</Data>`;
const entry = (name) =>
  `<AuditTrailEntry><WorkflowModelElement>${name}</WorkflowModelElement><EventType>complete</EventType></AuditTrailEntry>`;
const instance = (id, names, values = {}) =>
  `\n<ProcessInstance id="${id}">${data(values)}${[...names].map(entry).join('')}</ProcessInstance>`;
const mxml = (processes) =>
  `<WorkflowLog>${Object.entries(processes)
    .map(([id, body]) => `<Process id="${id}">${body}</Process>`)
    .join('')}</WorkflowLog>`;

const TWO = mxml({
  sales:
    instance('s', 'ab', { numSimilarInstances: 2 }) +
    instance('g', 'a', { numSimilarInstances: 2, GroupedIdentifiers: 'g1, g2' }),
  returns: instance('r', ''),
});

test('an aggregated instance counts as many cases, each with an id and its process', async () => {
  const log = await read(TWO);
  expect(traces(log)).toEqual(['s: a b', 's#2: a b', 'g1: a', 'g2: a', 'r: ']);
  expect([...log.cases()].map((each) => each.get('process'))).toEqual(['sales', 'sales', 'sales', 'sales', 'returns']);
  expect(logsEqual(log, await read(write(log)), unmonitored).status).toBe('holds');
  expect(
    write(log)
      .toString()
      .match(/<Process /g),
  ).toHaveLength(2);
});

test('one process can be chosen', async () => {
  expect(traces(await read(TWO, { process: 'returns' }))).toEqual(['r: ']);
  await expect(read(TWO, { process: 'sale' })).rejects.toThrow(/Did you mean "sales"/);
});

test('fields and data are read, in tags of either case', async () => {
  const text = mxml({
    p: `<processinstance id="1"><audittrailentry><data><attribute name="size">007</attribute></data>
    <workflowmodelelement>\n a &amp; b\n</workflowmodelelement><eventtype unknowntype="paused">unknown</eventtype>
    <timestamp>2024-07-01T12:00:00</timestamp><originator><![CDATA[<Ann>]]></originator></audittrailentry></processinstance>`,
  });
  expect((await read(text, { timezone: 'Europe/Berlin' })).eventAt(0).attributes).toEqual({
    size: '007',
    'concept:name': 'a & b',
    'lifecycle:transition': 'paused',
    'time:timestamp': new Date('2024-07-01T10:00Z'),
    'org:resource': '<Ann>',
  });
});

test('a flat log survives a round trip with its types', async () => {
  const event = (transition) => ({
    'concept:name': ' <a> ',
    'lifecycle:transition': transition,
    'time:timestamp': new Date(5),
    'org:resource': 'Ann',
    n: 2n ** 60n,
    f: 0.5,
    b: false,
    note: ' x\n',
  });
  const log = logOf([['start', 'COMPLETE', 'paused'].map(event), []]).edit({
    log: (draft) => draft.set('concept:name', 'Orders'),
  });
  expect(logsEqual(log, await read(write(log)), unmonitored).toJSON()).toMatchObject({ status: 'holds' });
});

test('what is skipped or cannot be written is said', async () => {
  const context = recorder();
  await read(mxml({ p: `\n${entry('a')}` }), {}, context);
  write(logOf([[{ list: [1] }]]), context);
  expect(context.warnings).toEqual([
    expect.stringMatching(/line 2: <AuditTrailEntry> does not belong/),
    expect.stringMatching(/no nesting/),
  ]);
});

test.each([
  [instance('x', 'a', { numSimilarInstances: 2e9 }), /line 2: numSimilarInstances is over 1000000/],
  [
    instance('x', 'a', { numSimilarInstances: 1e6 }).repeat(11),
    /line 12: numSimilarInstances adds more than 10000000 cases/,
  ],
  [instance('x', 'a', { numSimilarInstances: -1 }), /not a whole number/],
  [instance('x', 'a', { note: 'x'.repeat(17 << 20) }), /longer than 16 million/],
])('a file past limit %# is refused', async (body, message) => {
  await expect(read(mxml({ p: body }))).rejects.toThrow(message);
});

test('a damaged file ends in a log or in an error that names it', async () => {
  const counts = await survive(mutants(TWO, 1500, ['<Data/>', '<Attribute/>', '<Process/>', '-', '<']), 't.mxml', read);
  expect(Math.min(counts.read, counts.refused)).toBeGreaterThan(10);
});
