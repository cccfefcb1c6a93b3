import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import sqlite from 'node-sqlite3-wasm';
import type { Ocel } from 'sluice-pm/plugins/object-centric';
import { readJson } from '../../../plugins/object-centric/reading/json.js';
import { readXmlOcel } from '../../../plugins/object-centric/reading/xml.js';
import { folderWith, hostIn, plain } from '../../support/command.js';
import { mutants, survive } from '../../support/logs.js';
import { seeds } from '../../support/models.js';
import { documentOf, hour, INITIAL, randomOcel, readWith, sorted } from './ocel-files.js';

test.each(['jsonocel', 'jsonocel typed=true', 'xmlocel', 'sqlite'])(
  'everything comes back from .%s',
  async (extension) => {
    const folder = folderWith();
    const host = await hostIn(folder);
    for (const seed of seeds(15)) {
      writeFileSync(join(folder, 'in.json'), JSON.stringify(randomOcel(seed)));
      await host.chain(`read in.json | write out.${extension}`);
      const { ocel } = await host.chain(`read out.${extension.split(' ')[0]}`);
      expect(documentOf(ocel as Ocel)).toEqual(sorted(randomOcel(seed)));
    }
    expect(host.messages).toEqual([]);
  },
);

test('JSON reads the same in pieces of any size', async () => {
  const text = JSON.stringify(randomOcel(1), null, 1).replaceAll('"1152921504606846977"', '1152921504606846977');
  for (const size of [1, 2, 7, 100])
    expect(documentOf(await readWith(readJson, text, size))).toEqual(sorted(randomOcel(1)));
});

function database(sql: string): Uint8Array {
  const path = join(folderWith(), 'made.sqlite');
  const made = new sqlite.Database(path);
  made.exec(sql);
  made.close();
  return readFileSync(path);
}

const DATABASE = `
  CREATE TABLE event (ocel_id, ocel_type); INSERT INTO event VALUES (9, 'pay'), (2, 'pay');
  CREATE TABLE object (ocel_id TEXT PRIMARY KEY, ocel_type) WITHOUT ROWID; INSERT INTO object VALUES ('7', 'order');
  CREATE TABLE event_pay (ocel_id, "ocel:timestamp", sum); INSERT INTO event_pay VALUES ('2', '2024-01-01 02:00:00', NULL), (9.0, '2024-01-01 01:00:00', 5);
  CREATE TABLE object_order (ocel_id, ocel_time, size); INSERT INTO object_order VALUES (7, '1970-01-01 01:00:00', 'big');
  CREATE TABLE event_object (ocel_event_id, ocel_object_id); INSERT INTO event_object VALUES (9, '7.0'), (2, 7), (2, 8);`;

const bundle = (files: Record<string, string>) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Uint8Array.from(Buffer.from(text))])));
const BUNDLE = {
  'ocel-meta.json': `{"bundleFormatVersion": "1.0", "eventTypes": {"pay": {"file": "e.csv", "attributes": [{"name": "sum", "type": "integer"}]}},
    "objectTypes": {"order": {"file": "o.csv"}}, "relations": {"e2o": "r.csv"}}`,
  'e.csv': `ocel_id,ocel_time,sum\n9,${hour(1)},5\n2,${hour(2)},\n`,
  'o.csv': 'ocel_id,size\n7,big\n',
  'r.csv': 'ocel_event_id,ocel_object_id\n9,7\n2,7\n2,8\n',
};

/** One log in every spelling. Where relations can dangle, one to the object 8 does. */
const SPELLINGS: Record<string, string | Uint8Array> = {
  'late-types.json': `{"events": [{"id": 9, "type": "pay", "time": "${hour(1)}", "attributes": [{"name": "sum", "value": "5"}], "relationships": [{"objectId": 7}]},
    {"id": "2", "type": "pay", "time": "${hour(2)}", "relationships": [{"objectId": "7"}, {"objectId": "8"}]}],
    "objects": [{"id": "7", "type": "order", "attributes": [{"name": "size", "value": "big", "time": "0"}]}],
    "eventTypes": [{"name": "pay", "attributes": [{"name": "sum", "type": "integer"}]}]}`,
  'one.jsonocel': `\uFEFF{"ocel:events": {"9": {"ocel:activity": "pay", "ocel:timestamp": "${hour(1)}", "ocel:omap": ["7", "7"], "ocel:vmap": {"sum": 5}},
    "2": {"ocel:activity": "pay", "ocel:timestamp": "${hour(2)}", "ocel:omap": ["7", "8"], "ocel:vmap": {"sum": NaN}}},
    "ocel:objects": {"7": {"ocel:type": "order", "ocel:ovmap": {"size": "big"}}}}`,
  'one.xml': `<log><global scope="object"/><events>
    <event><string key="id" value="9"/><string key="activity" value="pay"/><date key="timestamp" value="${hour(1)}"/>
      <list key="omap"><string key="object-id" value="7"/></list><list key="vmap"><int key="sum" value="5"/></list></event>
    <event><string key="id" value="2"/><string key="activity" value="pay"/><date key="timestamp" value="${hour(2)}"/>
      <list key="omap"><string key="object-id" value="7"/><string key="object-id" value="8"/></list></event></events>
    <objects><object><string key="id" value="7"/><string key="type" value="order"/><list key="ovmap"><string key="size" value="big"/></list></object></objects></log>`,
  'prefixed.xml': `<o:log xmlns:o="urn:o"><o:event-types><o:event-type name="pay"><o:attributes><o:attribute name="sum" type="int"/></o:attributes></o:event-type></o:event-types>
    <o:objects><o:object o:id="7" o:type="order"><o:attributes><o:attribute name="size">big</o:attribute></o:attributes></o:object></o:objects>
    <o:events><o:event id="9" type="pay" time="${hour(1)}"><o:attributes><o:attribute name="sum">5</o:attribute></o:attributes><o:objects><o:object object-id="7"/></o:objects></o:event>
    <o:event id="2" type="pay" time="${hour(2)}"><o:objects><o:relobj object-id="7"/><o:relobj object-id="8"/></o:objects></o:event></o:events></o:log>`,
  'two.sqlite': database(DATABASE),
  'one.db': database(`
    CREATE TABLE EVENTS ("ocel:eid", "ocel:timestamp", "ocel:activity", sum); INSERT INTO EVENTS VALUES ('9', '${hour(1)}', 'pay', 5), ('2', '${hour(2)}', 'pay', NULL);
    CREATE TABLE OBJECTS ("ocel:oid", "ocel:type", size); INSERT INTO OBJECTS VALUES ('7', 'order', 'big');
    CREATE TABLE RELATIONS ("ocel:eid", "ocel:oid"); INSERT INTO RELATIONS VALUES ('9', '7'), ('2', '7'), ('2', '8');`),
  'tables.ocel.zip': bundle(BUNDLE),
  'compact.csv': `id,activity,timestamp,ot:order,sum\n9,pay,${hour(1)},7,5\n2,pay,${hour(2)},7,\n,,,"7{""size"":""big""}",\n`,
};

test.each([...Object.keys(SPELLINGS), 'ocel-meta.json'])('%s is told by its content, and read', async (name) => {
  const host = await hostIn(folderWith({ ...SPELLINGS, ...BUNDLE }));
  const { events, objects, eventTypes } = documentOf((await host.chain(`read ${name}`)).ocel as Ocel);
  const relationships = [{ objectId: '7', qualifier: '' }];
  expect(events).toEqual([
    { id: '9', type: 'pay', time: hour(1), attributes: [{ name: 'sum', value: '5' }], relationships },
    { id: '2', type: 'pay', time: hour(2), attributes: [], relationships },
  ]);
  expect(objects).toEqual([
    { id: '7', type: 'order', attributes: [{ name: 'size', value: 'big', time: INITIAL }], relationships: [] },
  ]);
  expect(eventTypes[0].attributes).toEqual([{ name: 'sum', type: 'integer' }]);
  expect(host.messages).toEqual(
    name === 'compact.csv' ? [] : [expect.stringMatching(/that the file lacks, left out: 1\.$/)],
  );
});

test('the compact CSV has qualifiers, escapes, relations between objects and changes', async () => {
  const text = `id,activity,timestamp,ot:a,ot:b\ne,do,${hour(1)},x\\/1#own\\#er/y,\nx/1,o2o,,,z#has\n,,${hour(2)},,"z{""k"":""}/""}"\n`;
  const { events, objects } = documentOf(
    (await (await hostIn(folderWith({ 'x.csv': text }))).chain('read x.csv')).ocel as Ocel,
  );
  expect(events[0].relationships).toEqual([
    { objectId: 'x/1', qualifier: 'own#er' },
    { objectId: 'y', qualifier: '' },
  ]);
  expect(objects[0].relationships).toEqual([{ objectId: 'z', qualifier: 'has' }]);
  expect(objects[2].attributes).toEqual([{ name: 'k', value: '}/', time: hour(2) }]);
});

test('a table gives objects by named columns, and with case= stays a table', async () => {
  const host = await hostIn(
    folderWith({ 'x.csv': `ocel:activity,ocel:timestamp,ocel:type:order,item\npay,${hour(1)},['1'],1;2\n` }),
  );
  const types = async (chain: string) => plain(await host.chain(`${chain} | ocel-summary`)).summary.types;
  expect(await types('read x.csv')).toEqual({ order: 1 });
  expect(await types("read x.csv objects=ocel:type:order,item between=';'")).toEqual({ order: 1, item: 2 });
  expect(
    await types("read x.csv case=ocel:type:order activity=ocel:activity separator=, | to-ocel case,item between=';'"),
  ).toEqual({ case: 1, item: 2 });
});

test('a CSV file is known under a title, and with its header in capitals', async () => {
  const host = await hostIn(
    folderWith({ 'x.csv': `Export, March\nOCEL:ACTIVITY; OCEL:TIMESTAMP; OCEL:TYPE:order\npay; ${hour(1)}; 1\n` }),
  );
  expect(plain(await host.chain('read x.csv | ocel-summary')).summary.types).toEqual({ order: 1 });
  expect(host.messages).toEqual(['x.csv: the table starts on line 2.']);
});

test('a damaged database is an error, and is never written to', async () => {
  const whole = Buffer.from(database(DATABASE));
  const files = {
    'cut.sqlite': whole.subarray(0, 9000),
    'torn.sqlite': Buffer.from(whole).fill(7, 4096, 4200),
    'other.sqlite': database('CREATE TABLE sales (a)'),
  };
  const folder = folderWith(files);
  const host = await hostIn(folder);
  for (const name of ['cut.sqlite', 'torn.sqlite'])
    await expect(host.chain(`read ${name}`)).rejects.toThrow(/the database is damaged/);
  await expect(host.chain('read other.sqlite')).rejects.toThrow(/needs a query.*query='select \* from sales'/s);
  expect(
    Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name)).toString('hex')])),
  ).toEqual(
    Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name, Buffer.from(bytes).toString('hex')])),
  );
});

test.each([
  ['one.jsonocel', readJson],
  ['prefixed.xml', readXmlOcel],
])('damaged copies of %s are read or refused, and never crash', async (name, read) => {
  const counts = await survive(
    mutants(SPELLINGS[name], 400, ['{', '}', '[', ']', '"', ',', '<', 'null']),
    'x',
    (bytes: Buffer) => readWith(read, bytes),
  );
  expect(Math.min(counts.read, counts.refused)).toBeGreaterThan(10);
});

test('a time that cannot be read names its event', async () => {
  await expect(readWith(readJson, '{"events": [{"id": "e7", "time": "soon"}]}')).rejects.toThrow(
    'the event "e7" has the time "soon"',
  );
});
