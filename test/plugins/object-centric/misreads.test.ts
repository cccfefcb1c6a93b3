import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import sqlite from 'node-sqlite3-wasm';
import type { Ocel } from 'sluice-pm/plugins/object-centric';
import type { Context } from 'sluice-pm/sdk';
import { idsIn } from '../../../plugins/object-centric/reading/id-lists.js';
import { Content } from '../../../plugins/object-centric/writing/content.js';
import { writeSqlite } from '../../../plugins/object-centric/writing/sqlite.js';
import { folderWith, hostIn } from '../../support/command.js';
import { recorder } from '../../support/logs.js';
import { documentOf, hour, ocelOf } from './ocel-files.js';

async function read(name: string, content: string, rest = '') {
  const host = await hostIn(folderWith({ [name]: content }));
  const outputs = await host.chain(`read ${name} ${rest}`);
  return { ...outputs, ...(outputs.ocel ? documentOf(outputs.ocel as Ocel) : {}), said: host.messages.join('\n') };
}

const withTimes = (...times: unknown[]) =>
  JSON.stringify({
    objects: [{ id: 'o', type: 'order' }],
    events: times.map((time, id) => ({ id, type: 'a', time, relationships: [{ objectId: 'o' }] })),
  });

function databaseIn(folder: string, sql: string) {
  const database = new sqlite.Database(join(folder, 'x.sqlite'));
  database.exec(`create table event (ocel_id, ocel_type); insert into event values (1, 'pay');
    create table event_pay (ocel_id, ocel_time); insert into event_pay values (1, julianday('2024-03-01 09:30:07')); ${sql}`);
  return database;
}

describe('times are read as in a table', () => {
  test.each([
    [['3.4.2024 8:05', '19.4.2024 8:05'], '', '2024-04-03T08:05:00.000+00:00'],
    [['3/4/2024 8:05 PM', '3/19/2024'], '', '2024-03-04T20:05:00.000+00:00'],
    [['3/4/2024'], 'dateFormat=dd/MM/yyyy', '2024-04-03T00:00:00.000+00:00'],
    [['4 March 2024 09:00'], 'timezone=Asia/Tokyo', '2024-03-04T09:00:00.000+09:00'],
    [['2024-03-04T00:00Z'], 'timezone=Asia/Tokyo', '2024-03-04T09:00:00.000+09:00'],
    [['Mon Mar 04 2024 09:00:00 GMT+0100 (CET)'], '', '2024-03-04T09:00:00.000+01:00'],
    [[45_355.5], '', '2024-03-04T12:00:00.000+00:00'],
    [[1_709_553_600], '', '2024-03-04T12:00:00.000+00:00'],
    [[45_000, 60], '', '1970-01-01T12:30:00.000+00:00'],
  ])('%j %s', async (times, options, expected) => {
    expect((await read('x.jsonocel', withTimes(...times), options)).events[0].time).toBe(expected);
  });

  test('an open order of day and month is refused', () =>
    expect(read('x.jsonocel', withTimes('3/4/2024'))).rejects.toThrow(/x.jsonocel.*is open.*dateFormat=/s));

  test("SQLite's Julian days are the moments that it made them from", async () => {
    const folder = folderWith();
    databaseIn(folder, '').close();
    const host = await hostIn(folder);
    expect(documentOf((await host.chain('read x.sqlite')).ocel as Ocel).events[0].time).toMatch(
      '2024-03-01T09:30:07.000',
    );
    const query = `select 1 as "case", 2 as activity, ocel_time as time from event_pay`;
    const { log } = await host.run('read', { file: 'x.sqlite', query });
    expect(log.eventAt(0).time).toEqual(new Date('2024-03-01T09:30:07Z'));
  });

  test('the zone reaches the flattened log, also by way of to-ocel', async () => {
    const rest = 'timezone=Asia/Tokyo | flatten order | to-ocel case | flatten case';
    const { log } = await read('x.jsonocel', withTimes('2024-03-04 09:00'), rest);
    expect([log.attribute('sluice:timezone').value, log.eventAt(0).attribute('time:timestamp').offset]).toEqual([
      'Asia/Tokyo',
      540,
    ]);
  });
});

test('what is nested in XML overwrites nothing', async () => {
  const { events, said } = await read(
    'x.xmlocel',
    `<log><events><event><string key="id" value="1"/><string key="activity" value="a"/><date key="timestamp" value="${hour(1)}"/>
      <list key="vmap"><string key="clerk" value="Ann"><string key="clerk" value="Cy"/></string>
        <list key="before"><string key="clerk" value="Bob"/></list>
        <list key="tags"><values><string key="tag" value="x"/><string key="tag" value="y"/></values></list></list></event>
      <event id="2" type="a" time="${hour(2)}"><attributes><attribute name="clerk">Ann</attribute>
        <attribute name="before"> <attribute name="clerk" id="7">Bob</attribute> </attribute></attributes></event></events></log>`,
  );
  const both = [
    { name: 'clerk', value: 'Ann' },
    { name: 'before', value: '{"clerk":"Bob"}' },
  ];
  expect(events.map(({ attributes }) => attributes)).toEqual([[...both, { name: 'tags', value: '["x","y"]' }], both]);
  expect(said).toBe('x.xmlocel: attributes of attributes, left out: 1.');
});

test.each([
  ['set()', []],
  ['frozenset()', []],
  ['()', []],
  ['nan', []],
  ["frozenset({'a', 'b'})", ['a', 'b']],
  ["('a',)", ['a']],
  ["[np.str_('a'), nan, np.int64(7)]", ['a', '7']],
  ['[1 2]', ['1', '2']],
  ['(unknown)', ['(unknown)']],
])('the cell %s names %j', (cell, ids) => expect(idsIn(cell, ',')).toEqual(ids));

describe('a CSV file with lists in its cells', () => {
  test.each([
    [`event_id,event_activity,event_timestamp,order,event_tags\n0,a,${hour(1)},['o1'],['x']\n`, ['o1']],
    [`sep=;\r\nactivity;timestamp;order;item\r\na;${hour(1)};set();{'i1', 'i2'}\r\n`, ['i1', 'i2']],
    [`activity,time,items\na,${hour(1)},"[""i1""]"\n`, ['i1']],
  ])('is object-centric without a case column: %j', async (text, ids) => {
    expect((await read('x.csv', text)).objects.map(({ id }) => id)).toEqual(ids);
  });

  test.each(['case', 'Order ID', 'ticket'])('is a plain log with the column %s', async (name) => {
    expect((await read('x.csv', `${name},activity,time,tags\n1,a,${hour(1)},['x']\n`)).log.caseAt(0).id).toBe('1');
  });

  test('gets a warning if a list is taken for the case', async () => {
    expect((await read('x.csv', `order_id,activity,time,cost\n['1'],a,${hour(1)},5\n`)).said).toContain(
      'format=ocel-csv',
    );
  });

  test('has the types of values that a table has', async () => {
    const { ocel } = await read(
      'x.csv',
      'activity;time;ot:order;cost;paid;zip\na;19.3.2024;1;12,50;true;007\na;20.3.2024;1;NA;;10\n',
    );
    const values = (key: string) => [0, 1].map((row) => ocel.parts.eventAttributes.value(row, key));
    expect(['cost', 'paid', 'zip'].map(values)).toEqual([
      [12.5, undefined],
      [true, undefined],
      ['007', '10'],
    ]);
  });
});

test.each(['jsonocel', 'xmlocel', 'sqlite'])('a change to the empty text comes back from .%s', async (extension) => {
  const attributes = [
    { name: 'hold', value: 'credit', time: hour(1) },
    { name: 'hold', value: '', time: hour(2) },
  ];
  const document = { objects: [{ id: 'o', type: 'order', attributes }], events: [] };
  const host = await hostIn(folderWith({ 'in.jsonocel': JSON.stringify(document) }));
  await host.chain(`read in.jsonocel | write out.${extension}`);
  expect(documentOf((await host.chain(`read out.${extension}`)).ocel as Ocel).objects[0].attributes).toEqual(
    attributes,
  );
});

test('activities that differ only invisibly get a warning', async () => {
  const events = ['Pre\u0302t', 'Prêt'].map((type) => ({ type, time: hour(1) }));
  expect((await ocelOf({ events })).warnings).toEqual([
    expect.stringMatching(/"Prêt" and "Pre\\u\{302\}t" look the same/),
  ]);
});

describe('writing SQLite', () => {
  const OVER_ITSELF = 'read x.sqlite | write x.sqlite';

  test('over its own file is refused if that has other tables', async () => {
    const folder = folderWith();
    databaseIn(folder, 'create table event_notes (text); create view report as select 1').close();
    const before = readFileSync(join(folder, 'x.sqlite'));
    const host = await hostIn(folder);
    await expect(host.chain(OVER_ITSELF)).rejects.toThrow(/x.sqlite.*would be lost: event_notes, report/);
    expect(readFileSync(join(folder, 'x.sqlite'))).toEqual(before);
    await host.chain('read x.sqlite | write y.sqlite');
    await host.chain('read x.sqlite | write y.sqlite');
    expect((await host.chain('read y.sqlite | write y.sqlite | read y.sqlite')).ocel.eventCount).toBe(1);
  });

  test('over its own file is refused while a journal lies beside it', async () => {
    const live = folderWith();
    const folder = folderWith();
    const database = databaseIn(
      live,
      'pragma locking_mode = exclusive; pragma journal_mode = wal; delete from event_pay',
    );
    for (const name of ['x.sqlite', 'x.sqlite-wal']) copyFileSync(join(live, name), join(folder, name));
    database.close();
    await expect((await hostIn(folder)).chain(OVER_ITSELF)).rejects.toThrow(/journal beside it/);
  });

  test('names the file when it fails', async () => {
    const content = new Content(await ocelOf({ events: [] }), recorder() as unknown as Context);
    const file = { name: 'out.sqlite', write() {}, store() {} };
    await expect(writeSqlite(content, file, join(folderWith(), 'gone'))).rejects.toThrow(
      /^out.sqlite: the database could not/,
    );
  });
});
