import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { folderWith, hostIn, sluice, xesOf } from '../../../support/command.js';
import { caseAt, expectedCase, interleavedCsv } from '../../../support/many-events.js';

const NESTED = `<log xes.version="1849-2016"><string key="owner" value="Zoë"/>
<trace><string key="concept:name" value="1"/><event><string key="concept:name" value="a"><int key="rank" value="9007199254740993"/></string>
<date key="time:timestamp" value="2024-03-01T09:30:00.123456789+05:45"/><list key="parts"><values><float key="p" value="-0.0"/></values></list></event></trace>
<trace/><event><string key="concept:name" value="loose"/></event></log>`;
const DAMAGED = /bad\.slog: it is damaged or cut short/;

async function saved(files, chain) {
  const folder = folderWith(files);
  const host = await hostIn(folder);
  expect((await sluice(['run', `${chain} | write log.slog`], folder)).status).toBe(0);
  const open = async (bytes, file = 'bad.slog') => {
    writeFileSync(join(folder, file), bytes);
    return (await host.run('read', { file })).log;
  };
  return {
    host,
    open,
    bytes: readFileSync(join(folder, 'log.slog')),
    read: (name) => readFileSync(join(folder, name), 'utf8'),
  };
}

const flipped = (bytes, at) => Buffer.from(bytes).fill(bytes[at] ^ 1, at, at + 1);

test('a binary log keeps all that XES says, also when it is packed', async () => {
  const { host, open, bytes, read } = await saved({ 'in.xes': NESTED }, 'read in.xes');
  await host.chain('read in.xes | write direct.xes');
  await host.chain('read log.slog | write through.xes');
  await host.run('write', { file: 'packed.xes', log: await open(gzipSync(bytes), 'log.slog.gz') });
  for (const part of ['Zoë', '9007199254740993', '.123456789+05:45', '-0.0', 'loose'])
    expect(read('through.xes')).toContain(part);
  expect([read('through.xes'), read('packed.xes')]).toEqual([read('direct.xes'), read('direct.xes')]);
});

test.each(['filter-cases contains=secret keep=false', 'filter-events values=secret keep=false'])(
  'after %s, the file holds nothing that was left out',
  async (filter) => {
    const files = { 'in.xes': xesOf([['public', 'end'], ['secret']]) };
    const [whole, filtered] = [await saved(files, 'read in.xes'), await saved(files, `read in.xes | ${filter}`)];
    expect([whole, filtered].map(({ bytes }) => bytes.includes('secret'))).toEqual([true, false]);
    expect((await filtered.open(filtered.bytes)).activities).toEqual(['public', 'end']);
  },
);

test('a file that is damaged anywhere, cut short or from a later release is refused', async () => {
  const { open, bytes } = await saved({ 'in.xes': xesOf(['abc', 'ac']) }, 'read in.xes');
  const head = bytes.indexOf('\n') + 1;
  for (let at = head; at < bytes.length; at += at < head + 100 ? 7 : 211)
    await expect(open(flipped(bytes, at))).rejects.toThrow(DAMAGED);
  for (const length of [head, head + 10, bytes.length >> 1, bytes.length - 1])
    await expect(open(bytes.subarray(0, length))).rejects.toThrow(DAMAGED);
  const later = Buffer.concat([Buffer.from('sluice object 2\n'), bytes.subarray(head)]);
  await expect(open(later)).rejects.toThrow(/a later release of Sluice.*Upgrade/s);
  await expect(open('case,activity\n')).rejects.toThrow(/bad\.slog/);
});

test('a large file opens without being read, and a damaged page is refused when it is first used', async () => {
  const cases = 100_000;
  const { open, bytes } = await saved({ 'in.csv': interleavedCsv(cases) }, 'read in.csv');
  expect(bytes.length).toBeGreaterThan(16 << 20);
  const log = await open(flipped(bytes, bytes.indexOf('note 77777/2')));
  for (const index of [0, 20_000, 52_428, 52_429, cases - 1]) expect(caseAt(log, index)).toBe(expectedCase(index));
  expect(() => caseAt(log, 77_777)).toThrow(DAMAGED);
}, 60_000);
