// A column that is no list or record is read a page at a time, with the library's decoders. Its own reader would hold
// a whole row group as objects, and spell out a dictionary's value for every row.

import { parquetHeader, readPage } from 'hyparquet/src/column.js';
import { convert, DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { decompressPage, readDataPage, readDataPageV2 } from 'hyparquet/src/datapage.js';
import { viewOf } from 'sluice-pm/sdk';

export type Decoder = Parameters<typeof convert>[1];
type Header = ReturnType<typeof parquetHeader>;
type CodesOf = (values: ArrayLike<unknown>) => Int32Array;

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
    const { num_values: count = -1, encoding = '' } = first ?? second ?? {};
    if (!(count >= 0 && count <= left)) throw new Error('a page has the wrong number of rows');
    const { dataPage, definitionLevels } = decoded(
      chunk.subarray(reader.offset, reader.offset + size),
      header,
      decoder,
    );
    const codes = encoding.endsWith('_DICTIONARY')
      ? dictionary.codesAt(dataPage as ArrayLike<number>)
      : codesOf(convert(dataPage, decoder));
    yield codes.length === count ? codes : withNulls(codes, definitionLevels ?? [], count);
    reader.offset += size;
    left -= count;
  }
}

function decoded(packed: Uint8Array, header: Header, decoder: Decoder) {
  if (!header.data_page_header) return readDataPageV2(packed, header, decoder);
  const page = decompressPage(packed, header.uncompressed_page_size, decoder.codec, decoder.compressors);
  return readDataPage(page, header.data_page_header, decoder);
}

/** A page lists only the values that are there. A row's level is 0 if it has none. */
function withNulls(codes: Int32Array, levels: readonly number[], count: number): Int32Array {
  const all = new Int32Array(count);
  let next = 0;
  for (let at = 0; at < count; at++) if (levels[at] !== 0) all[at] = codes[next++];
  if (next !== codes.length) throw new Error('a page has the wrong number of values');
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

  codesAt(indices: ArrayLike<number>): Int32Array {
    const found = new Int32Array(indices);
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
