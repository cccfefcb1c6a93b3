import { createServer } from 'node:http';
import { Catalogue } from '../../../../plugins/formats/xes/extensions/catalogue.js';
import { folderWith, sluice } from '../../../support/command.js';
import { memoryFile } from '../../../support/input-file.js';

const XESEXT = `<xesextension name="Lab" prefix="lab" uri="urn:lab">
<event><float key="dose"><alias mapping="EN" name="Dose"/></float></event></xesextension>`;
const logWith = (uri) => `<log xes.version="1849.2016"><extension name="Lab" prefix="lab" uri="${uri}"/>
<trace><event><string key="lab:dose" value="high"/></event></trace></log>`;
const MISTYPED = /line 2: "lab:dose" has the type string, but its extension defines float/;
const strictly = (files, extra = '', args = [], options?) =>
  sluice(['run', `read logs/x.xes mode=strict ${extra}`, ...args], folderWith(files), options);

const requests = [];
const server = createServer((request, response) => {
  requests.push(request.url);
  if (request.url === '/lab.xesext') response.end(XESEXT);
  else if (request.url === '/huge.xesext') response.write(Buffer.alloc(5000, ' '));
  else if (request.url !== '/silent.xesext') response.writeHead(404).end();
});
const address = (name) => `http://127.0.0.1:${server.address().port}/${name}.xesext`;
beforeAll(() => new Promise((resolve) => server.listen(0, '127.0.0.1', resolve)));
beforeEach(() => void requests.splice(0));
afterAll(() => server.close().closeAllConnections());

test('a definition is found beside the log, in a folder that is named, or in a configured one', async () => {
  const log = { 'logs/x.xes': logWith(address('lab')) };
  expect((await strictly({ ...log, 'logs/lab.xesext': XESEXT })).stderr).toMatch(MISTYPED);
  const elsewhere = { ...log, 'ext/lab.xesext': XESEXT };
  expect((await strictly(elsewhere, 'extensions=ext')).stderr).toMatch(MISTYPED);
  expect((await strictly(elsewhere, '', [], { env: { SLUICE_XES_EXTENSIONS: 'ext' } })).stderr).toMatch(MISTYPED);
  expect(requests).toEqual([]);
});

test('a definition is downloaded only when the user asks', async () => {
  const files = { 'logs/x.xes': logWith(address('lab')) };
  expect(await strictly(files)).toMatchObject({ status: 0, stderr: expect.stringContaining('download=true') });
  expect(requests).toEqual([]);
  expect((await strictly(files, 'download=true | read logs/x.xes download=true')).stderr).toMatch(MISTYPED);
  expect(requests).toEqual(['/lab.xesext']);
});

test('several packages can each register an extension', async () => {
  const plugin = (prefix) => `
import { XesExtension } from 'sluice-pm/plugins/xes';
import { Service } from 'sluice-pm/sdk';
@Service({ id: '${prefix}-extension', summary: 'Defines an extension.', provides: XesExtension })
export class Definition { name = 'Lab'; prefix = '${prefix}'; uri = 'urn:${prefix}'; attributes = { event: { dose: 'float' } } as const; }`;
  const files = { 'logs/x.xes': logWith('urn:lab'), 'lab.ts': plugin('lab'), 'other.ts': plugin('other') };
  const { stderr } = await strictly(files, '', ['--plugin', 'lab.ts', '--plugin', 'other.ts']);
  expect(stderr).toMatch(MISTYPED);
  expect(stderr).not.toMatch(/already provides/);
});

test('a catalogue parses and downloads each definition once', async () => {
  const catalogue = new Catalogue([]);
  const declared = { name: 'Lab', prefix: 'lab', uri: address('lab') };
  const local = { folders: ['here'], download: false, open: async () => memoryFile(XESEXT) };
  const remote = { folders: [], download: true };
  const found = [];
  for (const search of [local, local, remote, remote]) found.push((await catalogue.find(declared, search)).definition);
  expect(found[0].attributes).toEqual({ event: { dose: 'float' } });
  expect(new Set(found).size).toBe(1);
  expect(requests).toHaveLength(1);
});

test('a log cannot point the search outside the folders', async () => {
  const opened = [];
  const search = { folders: ['here'], download: false, open: async (path) => void opened.push(path) };
  await new Catalogue([]).find({ name: 'x', prefix: '../up', uri: '../../other/lab.xesext' }, search);
  expect(opened).toEqual(['here/lab.xesext']);
});

test.each([
  ['silent', /took over 0.3 s/],
  ['huge', /larger than 1000 bytes/],
  ['gone', /answered 404/],
])('the download of a %s file fails clearly', async (name, message) => {
  const catalogue = new Catalogue([], { seconds: name === 'silent' ? 0.3 : 60, bytes: 1000 });
  await expect(
    catalogue.find({ name, prefix: name, uri: address(name) }, { folders: [], download: true }),
  ).rejects.toThrow(message);
});

test('the checker applies the rules of the importer', async () => {
  const folder = folderWith({ 'x.xes': '<log xes.version="1.0"\nopenxes.version="1"/>' });
  const verdict = async (mode) =>
    (await sluice(['run', `xes-conformance x.xes mode=${mode}`, '--json'], folder)).json.verdict;
  expect(await verdict('conforming')).toMatchObject({ status: 'holds' });
  expect(await verdict('strict')).toMatchObject({ status: 'violated', witness: [{ line: 1, rule: 'xml-attribute' }] });
});
