import { posix } from 'node:path';
import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { readXml, streamXml } from 'sluice-pm/plugins/xml';
import { InputError, type InputFile, type Monitor } from 'sluice-pm/sdk';
import yauzl, { type Entry, type ZipFile } from 'yauzl';

const MAX_EXPANSION = 500;
const ALWAYS_ALLOWED_BYTES = 64 << 20;

/** How a number format shows a number: as a date, a time of day, with zeros in front up to a width, or as it is. */
export type NumberStyle = 'date' | 'clock' | number;

/** The parts of an xlsx file that its worksheets refer to. */
export interface Workbook {
  readonly sheets: readonly { readonly name: string; readonly hidden: boolean; readonly part: InputFile }[];
  readonly strings: readonly string[];
  readonly styles: readonly NumberStyle[];
  /** Days to add to a day number, for a workbook that counts from 1904. */
  readonly dayShift: number;
}

export async function openWorkbook(file: InputFile, monitor: Pick<Monitor, 'checkpoint'>): Promise<Workbook> {
  const parts = await partsOf(file, monitor);
  const { dir, base } = posix.parse(await workbookPath(parts));
  const partAt = (path: string) => parts.get(posix.resolve(dir, path).slice(1).toLowerCase());
  const [main, links] = [base, `_rels/${base}.rels`].map(partAt);
  if (!main || !links)
    throw new InputError({ file: file.name }, 'this is no Excel workbook.', 'Save it as .xlsx or as CSV.');
  const targets = (await readXml(links)).all('Relationship').map(({ attributes: { Id, Type = '', Target = '' } }) => ({
    id: Id,
    kind: posix.basename(Type),
    part: partAt(Target),
  }));
  const book = await readXml(main);
  const sheets = (book.first('sheets')?.all('sheet') ?? []).flatMap(({ attributes }) => {
    const id = Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1];
    const part = targets.find((target) => target.id === id && target.kind === 'worksheet')?.part;
    return part ? [{ name: attributes.name ?? '', hidden: /hidden/i.test(attributes.state ?? ''), part }] : [];
  });
  const [strings, styles] = ['sharedStrings', 'styles'].map(
    (kind) => targets.find((target) => target.kind === kind)?.part,
  );
  return {
    sheets,
    strings: strings ? await sharedStrings(strings) : [],
    styles: styles ? await numberStyles(styles) : [],
    dayShift: /1|true/.test(book.first('workbookPr')?.attributes.date1904 ?? '') ? 1462 : 0,
  };
}

/** The package's own links say which part is the workbook. */
async function workbookPath(parts: ReadonlyMap<string, InputFile>): Promise<string> {
  const root = parts.get('_rels/.rels');
  const links = root ? (await readXml(root)).all('Relationship') : [];
  const main = links.find(({ attributes }) => attributes.Type?.endsWith('/officeDocument'));
  return posix.resolve('/', main?.attributes.Target ?? 'xl/workbook.xml');
}

async function partsOf(file: InputFile, monitor: Pick<Monitor, 'checkpoint'>): Promise<Map<string, InputFile>> {
  const bytes = await file.bytes();
  const damaged = (): InputError =>
    new InputError(
      { file: file.name },
      'the workbook is damaged, encrypted or in the old .xls format.',
      'Open it, and save it as .xlsx or as CSV.',
    );
  const entries: Entry[] = [];
  const zip = await new Promise<ZipFile>((resolve, reject) => {
    yauzl.fromBuffer(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), (error, opened) => {
      if (error) return reject(damaged());
      opened.on('entry', (entry: Entry) => entries.push(entry));
      opened.on('end', () => resolve(opened)).on('error', () => reject(damaged()));
    });
  });
  // yauzl holds each part to the size that it declares.
  const size = entries.reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0);
  if (size > Math.max(ALWAYS_ALLOWED_BYTES, bytes.length * MAX_EXPANSION)) {
    const problem = `it unpacks to more than ${MAX_EXPANSION} times its size, which is the limit.`;
    throw new InputError({ file: file.name }, problem, 'Save it as CSV.');
  }
  const open = promisify<Entry, Readable>(zip.openReadStream.bind(zip));
  async function* chunks(entry: Entry): AsyncGenerator<Uint8Array> {
    const source = await open(entry).then(
      (stream) => stream[Symbol.asyncIterator](),
      () => Promise.reject(damaged()),
    );
    for (;;) {
      monitor.checkpoint();
      const { done, value } = await source.next().catch(() => Promise.reject(damaged()));
      if (done) return;
      yield value;
    }
  }
  const partOf = (entry: Entry): InputFile => ({
    ...file,
    name: `${file.name} (${entry.fileName})`,
    chunks: () => chunks(entry),
  });
  return new Map(entries.map((entry) => [entry.fileName.toLowerCase(), partOf(entry)]));
}

/** Excel writes a character that XML forbids as `_x000D_`. */
export function cellString(text: string): string {
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16))).trim();
}

async function sharedStrings(part: InputFile): Promise<string[]> {
  const strings: string[] = [];
  let [text, inText, inReading] = ['', false, false];
  await streamXml(part, {
    open(name) {
      if (name === 'si') text = '';
      inReading ||= name === 'rPh';
      inText = name === 't' && !inReading;
    },
    text(piece) {
      if (inText) text += piece;
    },
    close(name) {
      inText = false;
      if (name === 'rPh') inReading = false;
      if (name === 'si') strings.push(cellString(text));
    },
  });
  return strings;
}

async function numberStyles(part: InputFile): Promise<NumberStyle[]> {
  const root = await readXml(part);
  const custom = new Map(
    root.first('numFmts')?.children.map(({ attributes }) => [attributes.numFmtId, attributes.formatCode]),
  );
  return (root.first('cellXfs')?.children ?? []).map(({ attributes: { numFmtId } }) => {
    const [id, code] = [Number(numFmtId), custom.get(numFmtId)];
    if (code === undefined) {
      if ((id >= 18 && id <= 21) || id === 45 || id === 47) return 'clock';
      return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'date' : 0;
    }
    if (/\[[hms]+\]/i.test(code)) return 0;
    const bare = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|General/gi, '');
    return /[dy]|mmm/i.test(bare) ? 'date' : /[hs]/i.test(bare) ? 'clock' : /^0+$/.test(bare) ? bare.length : 0;
  });
}
