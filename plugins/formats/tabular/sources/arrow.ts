import { CompressionType, setCompressionCodec, tableFromIPC } from '@uwdata/flechette';
import { decompressZstd } from 'hyparquet-compressors';
import { InputError, type InputFile, type Monitor, SluiceError } from 'sluice-pm/sdk';
import { arrowColumn } from './arrow-cells.js';
import { Kind, withoutScales } from './arrow-head.js';
import { arrowMessages } from './arrow-messages.js';
import { unpackLz4Frame } from './lz4-frame.js';
import type { Sheet } from './sheet.js';
import { limitExpansion, TypedSheet } from './typed-sheet.js';

const EXACT = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true };
const [BYTES_AT_ONCE, ROWS_AT_ONCE] = [4 << 20, 1 << 16];

/** Reads an Arrow file or stream, some record batches at a time. */
export async function readArrow(file: InputFile, monitor: Monitor): Promise<Sheet> {
  const content = await file.seekable();
  const spend = limitExpansion(file.name, content.size);
  const warnings: string[] = [];
  const onUnended = () => warnings.push('the stream has no mark for its end. If it was cut short, export it again.');
  try {
    const messages = arrowMessages(content, onUnended);
    const schema = messages.next().value;
    if (schema?.kind !== Kind.schema) throw new Error('it has no schema');
    const { fields } = tableFromIPC([schema.bytes]).schema;
    const rows = new TypedSheet(
      file.name,
      fields.map(({ name, type }) => arrowColumn(name, type)),
    );
    const layout = withoutScales(schema.bytes);
    const dictionaries = new Map<number, Uint8Array[]>();
    const waiting: Uint8Array[] = [];
    let rowsRead = 0;
    const flush = (): void => {
      if (waiting.length === 0) return;
      setCodecs(limitExpansion(file.name, content.size));
      const table = tableFromIPC([layout, ...[...dictionaries.values()].flat(), ...waiting.splice(0)], EXACT);
      spend(table.numRows);
      for (const [index, { data }] of table.children.entries()) {
        let row = rowsRead;
        for (const batch of data) {
          if (row + batch.length > rowsRead + table.numRows) throw new Error('its columns differ in length');
          for (let from = 0; from < batch.length; from += ROWS_AT_ONCE) {
            monitor.checkpoint();
            const values = batch.slice(from, Math.min(batch.length, from + ROWS_AT_ONCE));
            rows.setCodes(index, row + from, rows.codesOf(index, values));
          }
          row += batch.length;
        }
        if (row < rowsRead + table.numRows) throw new Error('its columns differ in length');
      }
      rowsRead += table.numRows;
    };
    let flushedAt = 0;
    for (const { kind, bytes, end, dictionary } of messages) {
      if (dictionary) {
        if (!dictionary.isDelta) flush();
        const before = dictionary.isDelta ? (dictionaries.get(dictionary.id) ?? []) : [];
        dictionaries.set(dictionary.id, [...before, bytes]);
      } else if (kind === Kind.records) waiting.push(bytes);
      if (end - flushedAt < BYTES_AT_ONCE) continue;
      flush();
      flushedAt = end;
      monitor.progress(end, content.size);
    }
    flush();
    const sheet = rows.end();
    sheet.warnings.push(...warnings);
    return sheet;
  } catch (error) {
    if (error instanceof SluiceError) throw error;
    const problem = `this is not Arrow, or it is damaged or cut short (${(error as Error).message}).`;
    throw new InputError({ file: file.name }, problem, 'Export or download it again.');
  }
}

/** `spend` hears the size of each buffer before it is unpacked. */
function setCodecs(spend: (bytes: number) => void): void {
  const codec = (unpack: (bytes: Uint8Array, size: number) => Uint8Array) => ({
    encode: (bytes: Uint8Array) => bytes,
    decode(bytes: Uint8Array, size: number) {
      spend(size);
      return unpack(bytes, size);
    },
  });
  setCompressionCodec(CompressionType.LZ4_FRAME, codec(unpackLz4Frame));
  setCompressionCodec(
    CompressionType.ZSTD,
    codec((bytes, size) => decompressZstd(bytes, new Uint8Array(size))),
  );
}
