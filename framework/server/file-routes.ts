import { createHash } from 'node:crypto';
import { createReadStream, existsSync, statSync, writeFileSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { fileNamed } from '../document/open-file.js';
import { record, TEXT } from '../document/schemas.js';
import { Draft } from '../files/draft.js';
import { explainFileError, type FileRef } from '../files/file-errors.js';
import { hashFile } from '../objects/digest.js';
import { listFolder } from '../session/folders.js';
import type { LiveEngine } from '../session/live-engine.js';
import { limited } from './bodies.js';
import { type Exchange, HttpError, type Route } from './route.js';

const FILE = record({ name: TEXT, bytes: { type: 'integer' } });

export function fileRoutes(live: LiveEngine, maxBytes: number): Route[] {
  const fileOf = (name: string): FileRef => fileNamed(live.engine, name);

  /** The paths of the uploads under way. They have no file yet, but their names are taken. */
  const arriving = new Set<string>();

  async function store({ name, query, incoming }: Exchange): Promise<object> {
    let file = fileOf(name);
    const namesakes: FileRef[] = [];
    while (query.get('replace') === 'false' && (arriving.has(file.path) || existsSync(file.path)))
      file = fileOf(name.replace(/(?<=[^/.])(\.[^/]*)?$/, `-${namesakes.push(file) + 1}$1`));
    arriving.add(file.path);
    let draft: Draft | undefined;
    try {
      draft = await Draft.open(file, null);
      const hash = query.get('reuse') === 'true' && namesakes.length > 0 ? createHash('sha256') : undefined;
      for await (const piece of limited(incoming, maxBytes)) {
        writeFileSync(draft.descriptor, piece);
        hash?.update(piece);
      }
      const digest = hash?.digest('hex');
      for (const twin of digest ? namesakes : [])
        if ((await hashFile(twin.path)) === digest) return { name: twin.name, bytes: statSync(twin.path).size };
      return { name: file.name, bytes: await draft.commit(true) };
    } catch (error) {
      throw error instanceof HttpError ? error : explainFileError(file, error);
    } finally {
      draft?.close();
      arriving.delete(file.path);
    }
  }

  async function fetch({ name, response }: Exchange): Promise<void> {
    const { path } = fileOf(name);
    const stats = existsSync(path) ? statSync(path) : undefined;
    if (!stats?.isFile()) throw new HttpError(404, `There is no file ${name}.`);
    // Never as a page, which would run with this server's origin.
    response.writeHead(200, { 'content-type': 'application/octet-stream', 'content-disposition': 'attachment' });
    await pipeline(createReadStream(path), response);
  }

  return [
    {
      method: 'GET',
      path: '/api/files',
      summary: 'Lists the files at the top of the root that can be read.',
      gives: { type: 'array', items: FILE },
      handle: () => listFolder(live.engine, '', /\.(sluice|zip)$/i).files,
    },
    {
      ...{ method: 'PUT', path: '/api/files/{name}', takes: 'bytes', gives: FILE, handle: store },
      summary:
        'Stores a file, whole or not at all. With ?replace=false, a name that is taken gets a number; with &reuse=true too, a file of that name and content serves instead.',
    },
    { method: 'GET', path: '/api/files/{name}', summary: 'Fetches a file.', gives: 'bytes', handle: fetch },
  ];
}
