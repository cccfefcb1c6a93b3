// A column that is no list or record is read a page at a time, with the library's decoders. Its own reader would hold
// a whole row group as objects, and spell out a dictionary's value for every row.

import { parquetHeader, readPage } from 'hyparquet/src/column.js';
import { convert, DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { decompressPage, readDataPage } from 'hyparquet/src/datapage.js';
import { readRleBitPackedHybrid } from 'hyparquet/src/encoding.js';
import { viewOf } from 'sluice-pm/experimental';
import { PackedTexts } from './packed-texts.js';

export type Decoder = Parameters<typeof convert>[1];
type Header = ReturnType<typeof parquetHeader>;
type PageHeader = NonNullable<Header['data_page_header']>;
type CodesOf = (values: ArrayLike<unknown> | PackedTexts) => Int32Array;

/** The codes of each page of a column chunk that has `rows` rows. */
export function* codedPages(
  chunk: Uint8Array,
  rows: number,
  given: Omit<Decoder, 'parsers'> & { parsers: object },
  codesOf: CodesOf,
): Generator<Int32Array> {
  const decoder = { ...given, parsers: { ...DEFAULT_PARSERS, ...given.parsers } };
  const reader = { view: viewOf(chunk), offset: 0 };
  let dictionary = new Dictionary([], codesOf);
  for (let left = rows; left > 0; ) {
    const header = parquetHeader(reader);
    const { data_page_header: first, data_page_header_v2: second, compressed_page_size: size } = header;
    if (!(size >= 0 && reader.offset + size <= chunk.length)) throw new Error('a page is cut short');
    if (header.type === 'DICTIONARY_PAGE') {
      if (!((header.dictionary_page_header?.num_values ?? 0) <= 8 * header.uncompressed_page_size))
        throw new Error('a dictionary is too long');
      const { data = [] } = readPage(reader, header, decoder, undefined, undefined, 0);
      dictionary = new Dictionary(convert(data, decoder), codesOf);
      continue;
    }
    const page = first ?? second;
    const count = page?.num_values ?? -1;
    if (!page || !(count >= 0 && count <= left)) throw new Error('a page has the wrong number of rows');
    const { levels, values } = unpack(chunk.subarray(reader.offset, reader.offset + size), header, count, decoder);
    const present = levels?.includes(0) ? levels.reduce((sum, level) => sum + level, 0) : count;
    const { encoding } = page;
    const codes = encoding.endsWith('_DICTIONARY')
      ? dictionary.codesAt(indicesIn(values, present))
      : encoding === 'PLAIN' && isText(decoder.element)
        ? codesOf(new PackedTexts(values, present))
        : codesOf(convert(decode(values, { encoding, num_values: present }, decoder), decoder));
    if (codes.length !== present) throw new Error('a page has the wrong number of values');
    yield levels && present < count ? withNulls(codes, levels) : codes;
    reader.offset += size;
    left -= count;
  }
}

/** A page is its rows' levels, if the column may be null, and then the values of those whose level is 1. */
function unpack(packed: Uint8Array, header: Header, count: number, { element, codec, compressors }: Decoder) {
  const { data_page_header_v2: second, uncompressed_page_size: size } = header;
  const levels = element.repetition_type === 'REQUIRED' ? undefined : new Uint8Array(count);
  // The second version packs only the values, and has the length of the levels in the header.
  const page = second ? packed : decompressPage(packed, size, codec, compressors);
  const reader = { view: viewOf(page), offset: second?.repetition_levels_byte_length ?? 0 };
  const start = second
    ? reader.offset + second.definition_levels_byte_length
    : levels
      ? 4 + reader.view.getUint32(0, true)
      : 0;
  if (levels) readRleBitPackedHybrid(reader, 1, levels, second?.definition_levels_byte_length);
  const rest = page.subarray(start);
  const isPacked = second && second.is_compressed !== false && size > start;
  return { levels, values: isPacked ? decompressPage(rest, size - start, codec, compressors) : rest };
}

function isText({ type, converted_type: converted, logical_type: logical }: Decoder['element']): boolean {
  return type === 'BYTE_ARRAY' && (logical ? logical.type === 'STRING' : converted === 'UTF8');
}

function indicesIn(values: Uint8Array, count: number): Int32Array {
  const [indices, bits] = [new Int32Array(count), values[0]];
  if (bits > 0) readRleBitPackedHybrid({ view: viewOf(values), offset: 1 }, bits, indices, values.length - 1);
  return indices;
}

/** With an empty path, the library looks for no levels. */
function decode(values: Uint8Array, page: Pick<PageHeader, 'encoding' | 'num_values'>, decoder: Decoder) {
  return page.num_values === 0 ? [] : readDataPage(values, page as PageHeader, { ...decoder, schemaPath: [] }).dataPage;
}

function withNulls(codes: Int32Array, levels: Uint8Array): Int32Array {
  const all = new Int32Array(levels.length);
  for (let at = 0, next = 0; at < levels.length; at++) if (levels[at] !== 0) all[at] = codes[next++];
  return all;
}

/** Gives a value its code only when a row has it, since a dictionary may list others. */
class Dictionary {
  private readonly codes: Int32Array;

  constructor(
    private readonly values: ArrayLike<unknown>,
    private readonly codesOf: CodesOf,
  ) {
    this.codes = new Int32Array(values.length).fill(-1);
  }

  /** Replaces indices by codes. */
  codesAt(found: Int32Array): Int32Array {
    const fresh = claimNew(found, this.codes);
    const codes = this.codesOf(fresh.map((index) => this.values[index]));
    for (let at = 0; at < fresh.length; at++) this.codes[fresh[at]] = codes[at];
    translate(found, this.codes);
    return found;
  }
}

function claimNew(indices: Int32Array, codes: Int32Array): number[] {
  const fresh: number[] = [];
  for (let at = 0; at < indices.length; at++) {
    const index = indices[at];
    if (index < 0 || index >= codes.length) throw new Error('a value is not in its dictionary');
    if (codes[index] >= 0) continue;
    codes[index] = 0;
    fresh.push(index);
  }
  return fresh;
}

function translate(indices: Int32Array, codes: Int32Array): void {
  for (let at = 0; at < indices.length; at++) indices[at] = codes[indices[at]];
}
