import type { Readable } from 'node:stream';
import { crc32 } from 'node:zlib';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { InputError, isSluiceError, messageOf } from '../../sdk/plugin/errors.js';
import type { FileRef } from './file-errors.js';

/** The names of the files in a zip, without folders and what macOS and Windows leave in them. */
export async function zipMembers(file: FileRef): Promise<string[]> {
  const { zip, entries } = await openZip(file);
  zip.close();
  return entries
    .map(({ fileName }) => fileName)
    .filter((name) => !/\/$|(^|\/)(__MACOSX\/|\._|\.DS_Store|Thumbs\.db)/.test(name));
}

/** The content of `file.entry`. `report` is told the share that has been read. */
export async function* zipContent(file: FileRef, report: (share: number) => void): AsyncGenerator<Buffer> {
  const { zip, entries } = await openZip(file);
  try {
    const entry = entries.find(({ fileName }) => fileName === file.entry);
    if (!entry) throw new InputError({ file: file.name }, `it holds no "${file.entry}".`, 'Check entry=.');
    if (entry.isEncrypted()) throw new InputError({ file: file.name }, 'it has a password.', 'Unpack it first.');
    const stream = await new Promise<Readable>((resolve, reject) => {
      zip.openReadStream(entry, (error, opened) => (error ? reject(error) : resolve(opened)));
    });
    let [size, checksum] = [0, 0];
    for await (const chunk of stream) {
      size += chunk.length;
      checksum = crc32(chunk, checksum);
      report(size / entry.uncompressedSize);
      yield chunk;
    }
    if (checksum !== entry.crc32) throw new Error('its checksum is wrong');
  } catch (error) {
    throw damaged(file, error);
  } finally {
    zip.close();
  }
}

function openZip(file: FileRef): Promise<{ zip: ZipFile; entries: Entry[] }> {
  return new Promise((resolve, reject) => {
    yauzl.open(file.path, { autoClose: false }, (error, zip) => {
      if (error) return reject(damaged(file, error));
      const entries: Entry[] = [];
      zip.on('entry', (entry: Entry) => entries.push(entry));
      zip.on('end', () => resolve({ zip, entries }));
      zip.on('error', (failure) => {
        zip.close();
        reject(damaged(file, failure));
      });
    });
  });
}

function damaged(file: FileRef, error: unknown): Error {
  if (isSluiceError(error)) return error;
  const problem = `the zip is cut short, damaged or of a rare kind (${messageOf(error).split('. ')[0]}).`;
  return new InputError({ file: file.name }, problem, 'Download it again, or unpack it first.');
}
