import { strToU8, Zip, ZipDeflate } from 'fflate';
import { XML_DECLARATION, xmlTag } from 'sluice-pm/plugins/xml';
import { type Attribute, type Monitor, type OutputFile, SluiceError } from 'sluice-pm/sdk';
import { cellText, type Grid } from '../sources/grid.js';

const MAX_ROWS = 1_048_575;
const MAX_CELL_LENGTH = 32_767;
const SCHEMAS = 'http://schemas.openxmlformats.org';
const PLAIN = 'fontId="0" fillId="0" borderId="0"';
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const LINKS = `${SCHEMAS}/officeDocument/2006/relationships`;
// biome-ignore lint/suspicious/noControlCharactersInRegex: XML cannot hold these, so Excel writes them as _x0001_.
const ESCAPED = /[\x00-\x08\x0B-\x1F\uFFFE\uFFFF<>&]|_(?=x[\dA-Fa-f]{4}_)/g;

const links = (...targets: [kind: string, target: string][]): string =>
  xmlTag(
    'Relationships',
    { xmlns: `${SCHEMAS}/package/2006/relationships` },
    targets
      .map(([kind, Target], at) => xmlTag('Relationship', { Id: `r${at}`, Type: `${LINKS}/${kind}`, Target }))
      .join(''),
  );
const partType = (PartName: string, kind: string): string =>
  xmlTag('Override', {
    PartName,
    ContentType: `application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml`,
  });

const FIXED_PARTS = {
  '[Content_Types].xml': xmlTag(
    'Types',
    { xmlns: `${SCHEMAS}/package/2006/content-types` },
    xmlTag('Default', { Extension: 'rels', ContentType: 'application/vnd.openxmlformats-package.relationships+xml' }) +
      partType('/xl/workbook.xml', 'sheet.main') +
      partType('/xl/worksheets/sheet1.xml', 'worksheet') +
      partType('/xl/styles.xml', 'styles'),
  ),
  '_rels/.rels': links(['officeDocument', 'xl/workbook.xml']),
  'xl/_rels/workbook.xml.rels': links(['worksheet', 'worksheets/sheet1.xml'], ['styles', 'styles.xml']),
  'xl/workbook.xml': xmlTag(
    'workbook',
    { xmlns: MAIN, 'xmlns:r': LINKS },
    '<sheets><sheet name="Sheet1" sheetId="1" r:id="r0"/></sheets>',
  ),
  'xl/styles.xml': xmlTag(
    'styleSheet',
    { xmlns: MAIN },
    '<numFmts count="1"><numFmt numFmtId="164" formatCode="yyyy-mm-dd hh:mm:ss"/></numFmts>' +
      '<fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>' +
      '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>' +
      '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>' +
      `<cellStyleXfs count="1"><xf numFmtId="0" ${PLAIN}/></cellStyleXfs>` +
      `<cellXfs count="2"><xf numFmtId="0" ${PLAIN} xfId="0"/><xf numFmtId="164" ${PLAIN} xfId="0" applyNumberFormat="1"/></cellXfs>` +
      '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>',
  ),
};

/** Writes a workbook with one sheet. Text is never a formula, and times are in UTC. */
export function writeXlsx({ length, columns }: Grid, file: OutputFile, monitor: Monitor): void {
  if (length > MAX_ROWS)
    throw new SluiceError(`A worksheet holds ${MAX_ROWS} rows, not ${length}.\nWrite CSV or Parquet.`);
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    file.write(bytes);
  });
  const part = (name: string): ZipDeflate => {
    // A fixed date makes the same table the same bytes.
    const entry = Object.assign(new ZipDeflate(name, { level: 3 }), { mtime: new Date(2000, 0, 1) });
    zip.add(entry);
    return entry;
  };
  for (const [name, xml] of Object.entries(FIXED_PARTS)) part(name).push(strToU8(XML_DECLARATION + xml), true);
  const sheet = part('xl/worksheets/sheet1.xml');
  const widths = `<cols><col min="1" max="${Math.max(1, columns.length)}" width="20" customWidth="1"/></cols>`;
  let xml = `${XML_DECLARATION}<worksheet xmlns="${MAIN}">${widths}<sheetData><row>${columns.map(({ name }) => textCell(name)).join('')}</row>`;
  for (let row = 0; row < length; row++) {
    xml += `<row>${columns.map(({ cell }) => cellXml(cell(row))).join('')}</row>`;
    if (xml.length < 1 << 18) continue;
    monitor.checkpoint();
    monitor.progress(row, length);
    sheet.push(Buffer.from(xml));
    xml = '';
  }
  sheet.push(Buffer.from(`${xml}</sheetData></worksheet>`), true);
  zip.end();
}

function cellXml(cell: Attribute | undefined): string {
  if (!cell) return '<c/>';
  if (cell.type === 'boolean') return `<c t="b"><v>${Number(cell.value)}</v></c>`;
  const serial = cell.type === 'date' ? cell.value.getTime() / 86_400_000 + 25_569 : 0;
  if (serial > 61) return `<c s="1"><v>${serial}</v></c>`;
  // A spreadsheet keeps 15 digits, and would round a longer whole number.
  const fits =
    typeof cell.value === 'number' && Math.abs(cell.value) < (cell.type === 'int' ? 1e15 : Number.POSITIVE_INFINITY);
  return fits ? `<c><v>${cell.value}</v></c>` : textCell(cellText(cell));
}

function textCell(text: string): string {
  if (text.length > MAX_CELL_LENGTH)
    throw new SluiceError(`A cell holds ${MAX_CELL_LENGTH} characters, not ${text.length}.\nWrite CSV or Parquet.`);
  const safe = text.replace(ESCAPED, (char) =>
    '<>&'.includes(char)
      ? `&#${char.charCodeAt(0)};`
      : `_x${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );
  return `<c t="inlineStr"><is><t xml:space="preserve">${safe}</t></is></c>`;
}
