// Steps that must work together, and values that must not pass through a float on the way.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, hostIn, plain, sluice, xesOf } from '../support/command.js';

const ORDERS = `case,activity,time,amount,items,due,case:ref
007,Pay,2024-03-01T16:00Z,100,"4711,4712",2024-05-01T10:00Z,9007199254740993
007,Ship,2024-03-04T10:00Z,50,4711,2024-05-02T10:00Z,9007199254740993
7,Pay,2024-03-04T10:00Z,10,4719,2024-05-03T10:00Z,9007199254740992
`;
const orders = () => hostIn(folderWith({ 'o.csv': ORDERS }));
const ids = (log) => [...log.cases()].map(({ id }) => id);

test.each([
  ['id = 007', ['007']],
  ['id in (7, 8)', ['7']],
  ['ref = 9007199254740993', ['007']],
  ['9007199254740993 != ref', ['7']],
  ['hour(first(time)) = 010', ['7']],
])('where="%s" compares ids as they are written', async (where, kept) => {
  expect(ids((await (await orders()).chain(`read o.csv | filter-cases where="${where}"`)).log)).toEqual(kept);
});

describe('Declare conditions', () => {
  test.each([
    ['Absence[Pay] |A.amount > 50 EUR |', /"50 EUR" where it needs a number/],
    ['Absence[Pay] |A.amount * 1O > 5 |', /"1O" where it needs a number/],
    ['Absence[Pay] |A.due > 01.03.2024 |', /"01.03.2024" where it needs a date/],
    ['Response[Pay, Ship] | |T.due - A.due < 3d |', /third condition/],
  ])('%s is refused, since it would check nothing', async (rule, message) => {
    await expect((await orders()).chain(`read o.csv | declare-check '${rule}'`)).rejects.toThrow(message);
  });

  test('a value that can never be equal gets a warning', async () => {
    const host = await orders();
    await host.chain("read o.csv | declare-check 'Absence[Pay] |A.amount is high |'");
    expect(host.messages.join()).toMatch(/"high" where it needs a number/);
  });
});

test.each([
  ["declare-check 'Response[a, b]'", true],
  ["declare-check 'Existence[b]'", true],
  ["parse-tree \"->( 'a', 'b' )\" | align", true],
  ["parse-tree \"->( 'a', 'b' )\" | token-replay", false],
])('explain takes the result of %s', async (replayer, seesEvents) => {
  // Bob's cases lack b, and so do those of the tier x.
  const rows = Array.from({ length: 400 }, (_, at) => {
    const [byBob, tier] = [at % 4 === 0, at % 4 === 1 ? 'x' : 'y'];
    return `${at},a,${byBob ? 'Bob' : 'Ann'},${tier}\n${byBob || tier === 'x' ? '' : `${at},b,Cy,${tier}\n`}`;
  });
  const host = await hostIn(folderWith({ 'l.csv': `case,activity,resource,case:tier\n${rows.join('')}` }));
  const { causes } = plain(await host.chain(`read l.csv | ${replayer} | explain target=deviating`));
  expect(causes.map(({ attribute, cases, rate }) => [attribute, cases, rate]).sort()).toEqual([
    ...(seesEvents ? [['org:resource', 100, 1]] : []),
    ['tier', 100, 1],
  ]);
});

describe('an object-centric log that is made from a table', () => {
  test('keeps the working hours', async () => {
    const [host, made] = [await orders(), 'read o.csv | working-hours | to-ocel case'];
    // From Friday 16:00 to Monday 10:00.
    const [{ edges }] = Object.values(await host.chain(`${made} | oc-dfg`));
    const { cases } = plain(await host.chain(`${made} | flatten case | case-table`));
    expect([edges[0].meanSeconds, cases[0].seconds]).toEqual([7200, 7200]);
  });

  test('refuses ids that were read as decimal numbers', async () => {
    await expect((await orders()).chain('read o.csv | to-ocel items')).rejects.toThrow(/4711.4712.*\n.*ocel-csv/);
  });

  test.each([
    ['attribute=due max=2024-05-02', 2],
    ['attribute=due min=2024-05-03', 1],
    ['attribute=ref values=9007199254740993', 2],
  ])('is filtered by %s as a log is', async (filter, events) => {
    const { ocel } = await (await orders()).chain(`read o.csv | to-ocel case | filter-ocel ${filter}`);
    expect(ocel.eventCount).toBe(events);
  });
});

test.each([
  ['case,activity,case:ref\n1,a,x\n2,a,x\n', ['1: a', '2: a']],
  ['activity,case:ref\na,x\nb,x\n', ['x: a b']],
  ['Ticket,Previous Status,Status\n1,New,Open\n1,Open,Done\n', ['1: Open Done']],
  ['Ticket,Status (old),Status (new)\n1,New,Open\n1,Open,Done\n', ['1: Open Done']],
  ['case,activity,Date,Time\n1,b,45292,0.5\n1,a,45292,0.25\n', ['1: a b']],
])('the columns of %j are found', async (csv, expected) => {
  const { log } = await (await hostIn(folderWith({ 't.csv': csv }))).chain('read t.csv');
  expect([...log.cases()].map(({ id, activities }) => `${id}: ${activities.join(' ')}`)).toEqual(expected);
});

test('a miner that another step runs is cited, and a timed sweep is repeated without a false difference', async () => {
  const folder = folderWith({ 'l.xes': xesOf(['ab', 'ab', 'ac', 'ac']) });
  const text = (name) => readFileSync(join(folder, name), 'utf8');
  await sluice(['run', 'read l.xes | cross-validate split-miner folds=2 | write r.bib', '--record', 'r.json'], folder);
  for (const name of ['r.bib', 'r.json']) expect(text(name)).toMatch(/Split Miner/i);
  const sweep = 'read l.xes | inductive-miner noise={0,0.2} | evaluate | write t.csv';
  await sluice(['run', sweep, '--timings', '--record', 't.json'], folder);
  expect((await sluice(['rerun', 't.json', '--json'], folder)).json.same).toBe(true);
  expect(text('t.csv')).toContain('seconds.evaluate');
});

test('subprocesses that nest too deep are refused by name', async () => {
  const level = (at, inner) =>
    `<startEvent id="s${at}"/>${inner}<endEvent id="e${at}"/><sequenceFlow id="f${at}" sourceRef="s${at}" targetRef="n${at}"/><sequenceFlow id="g${at}" sourceRef="n${at}" targetRef="e${at}"/>`;
  let content = level(0, '<task id="n0" name="a"/>');
  for (let at = 1; at < 700; at++) content = level(at, `<subProcess id="n${at}">${content}</subProcess>`);
  const bpmn = `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"><process id="p">${content}</process></definitions>`;
  await expect((await hostIn(folderWith({ 'm.bpmn': bpmn }))).chain('read m.bpmn')).rejects.toThrow(
    /inside 500 others/,
  );
});
