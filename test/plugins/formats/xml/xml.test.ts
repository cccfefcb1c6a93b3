import { escapeXml, readXml, xmlTag } from 'sluice-pm/plugins/xml';
import { memoryFile } from '../../../support/input-file.js';

const declared = (encoding: string, text: string) => `<?xml version="1.0" encoding="${encoding}"?><a>${text}</a>`;
const padding = ' '.repeat(2000);

test.each([
  ['UTF-8 with a byte-order mark', Buffer.from(`\ufeff${declared('UTF-8', 'prüfen')}`)],
  ['UTF-16', Buffer.from(`\ufeff${declared('UTF-16', 'prüfen')}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', Buffer.from(declared('UTF-16', 'prüfen'), 'utf16le').swap16()],
  ['Latin-1', Buffer.from(declared('ISO-8859-1', `${padding}prüfen`), 'latin1')],
  ['UTF-8 that claims to be Latin-1', Buffer.from(declared('ISO-8859-1', 'prüfen'))],
  ['UTF-8 that claims to be UTF-16', Buffer.from(declared('utf-16', `${padding}prüfen`))],
  ['a declaration after blank lines', Buffer.from(`\n\n${declared('UTF-8', 'pr<![CDATA[ü]]>fen')}`)],
])('%s is decoded', async (_, bytes) => {
  expect((await readXml(memoryFile(bytes, 'a.xml', 7))).text.trim()).toBe('prüfen');
});

test('the euro sign of windows-1252 is read', async () => {
  expect((await readXml(memoryFile(Buffer.from(declared('windows-1252', '\x80'), 'latin1')))).text).toBe('€');
});

test.each([
  ['<a>\n<b>\n</a>', /line 3: this is not well-formed/],
  ['<a>\n<b>', /line 2: the file ends too soon inside <b>/],
  ['<!DOCTYPE a [<!ENTITY x "y">]><a>&x;</a>', /declares an entity/],
  ['<a>'.repeat(2000), /more than 1,000 deep/],
  [Buffer.from('<a>\n\nü</a>', 'latin1'), /line 3: the text is not valid UTF-8/],
])('bad XML is refused with its line (%#)', async (content, message) => {
  await expect(readXml(memoryFile(content))).rejects.toThrow(message);
});

test('an element knows the line where it starts, and drops its prefix', async () => {
  const root = await readXml(memoryFile('\n<a>\n<x:b\n c="1"/></a>'));
  expect(root.first('b')).toMatchObject({ line: 3, attributes: { c: '1' } });
});

test('escaped text reads back the same', async () => {
  const text = ' <a href="x">&amp;\t\r\n東京😀]]> ';
  const root = await readXml(memoryFile(xmlTag('a', { text }, escapeXml(text))));
  expect([root.text, root.attributes.text]).toEqual([text, text]);
  expect(escapeXml('a\x01')).toBe('a\uFFFD');
});
