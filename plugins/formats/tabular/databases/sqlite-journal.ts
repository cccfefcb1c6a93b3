// Undoes a transaction that never ended, by the rollback journal of https://www.sqlite.org/fileformat2.html.
// The library cannot: it takes its own lock for that of a writer who is still at work, and so ignores the journal.
import { ftruncateSync, writeSync } from 'node:fs';
import { InputError, type InputFile } from 'sluice-pm/sdk';

const MAGIC = Buffer.from('d9d505f920a163d7', 'hex');
const HEADER_BYTES = 28;
const CHECKSUM_STEP = 200;

const isSize = (bytes: number): boolean => bytes >= 32 && bytes <= 65_536 && (bytes & (bytes - 1)) === 0;

/** Puts the pages that `journal` saved back into the open file `database`. Says whether it held a transaction. */
export async function rollBack(database: number, journal: InputFile): Promise<boolean> {
  const content = await journal.seekable();
  const read = (at: number, length: number) => Buffer.from(content.read(at, length));
  const hasHeader = (at: number) => at + HEADER_BYTES <= content.size && read(at, MAGIC.length).equals(MAGIC);
  // A commit may leave the journal behind, empty or with zeros for its header.
  if (!hasHeader(0)) return false;
  const refuse = (problem: string) =>
    new InputError({ file: journal.name }, problem, 'Open the database once with sqlite3, which recovers it.');
  if (read(content.size - MAGIC.length, MAGIC.length).equals(MAGIC))
    throw refuse('it holds a transaction that spans several databases.');
  const first = read(0, HEADER_BYTES);
  const pagesBefore = first.readUInt32BE(16);
  const sectorSize = first.readUInt32BE(20);
  const pageSize = first.readUInt32BE(24);
  if (!isSize(sectorSize) || !isSize(pageSize)) throw refuse('the journal is damaged.');
  ftruncateSync(database, pagesBefore * pageSize);
  const recordSize = 4 + pageSize + 4;
  for (let at = 0; hasHeader(at); at = Math.ceil(at / sectorSize) * sectorSize) {
    const header = read(at, HEADER_BYTES);
    at += sectorSize;
    for (let left = header.readUInt32BE(8); left > 0 && at + recordSize <= content.size; left--, at += recordSize) {
      const record = read(at, recordSize);
      const number = record.readUInt32BE(0);
      const page = record.subarray(4, -4);
      // A record that was not written whole ends the journal: the database was not yet changed from there on.
      if (number === 0 || checksum(page, header.readUInt32BE(12)) !== record.readUInt32BE(4 + pageSize)) return true;
      if (number <= pagesBefore) writeSync(database, page, 0, pageSize, (number - 1) * pageSize);
    }
  }
  return true;
}

function checksum(page: Uint8Array, nonce: number): number {
  let sum = nonce;
  for (let at = page.length - CHECKSUM_STEP; at > 0; at -= CHECKSUM_STEP) sum += page[at];
  return sum >>> 0;
}
