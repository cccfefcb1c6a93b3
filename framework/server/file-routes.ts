import { createReadStream, existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { record, TEXT } from '../document/schemas.js';
import { Draft } from '../files/draft.js';
import { checkFence, type Fence } from '../files/fence.js';
import { explainFileError, type FileRef, fileIn } from '../files/file-errors.js';
import type { LiveEngine } from '../session/live-engine.js';
import { byExtension } from '../workflow/pick-importer.js';
import { limited } from './bodies.js';
import { type Exchange, HttpError, type Route } from './route.js';

const FILE = record({ name: TEXT, bytes: { type: 'integer' } });
const MOST_LISTED = 500;

export function fileRoutes(live: LiveEngine, mostBytes: number): Route[] {
  function fileOf(name: string): FileRef {
    const file = fileIn(live.root, name);
    checkFence(live.engine.access?.fence as Fence, file);
    return file;
  }

  function list(): { name: string; bytes: number }[] {
    const importers = live.engine.registry.ofKind('importer');
    const names = readdirSync(live.root).filter(
      (name) => /\.(sluice|zip)$/i.test(name) || byExtension(importers, name).length > 0,
    );
    return names
      .sort()
      .slice(0, MOST_LISTED)
      .flatMap((name) => {
        try {
          const stats = statSync(fileOf(name).path);
          return stats.isFile() ? { name, bytes: stats.size } : [];
        } catch {
          return [];
        }
      });
  }

  /** The paths of the uploads under way. They have no file yet, but their names are taken. */
  const arriving = new Set<string>();

  async function store({ name, query, incoming }: Exchange): Promise<object> {
    let file = fileOf(name);
    for (let count = 2; query.get('replace') === 'false' && (arriving.has(file.path) || existsSync(file.path)); count++)
      file = fileOf(name.replace(/(?<=[^/.])(\.[^/]*)?$/, `-${count}$1`));
    arriving.add(file.path);
    let draft: Draft | undefined;
    try {
      draft = await Draft.open(file, null);
      for await (const piece of limited(incoming, mostBytes)) writeFileSync(draft.descriptor, piece);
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
      handle: list,
    },
    {
      ...{ method: 'PUT', path: '/api/files/{name}', takes: 'bytes', gives: FILE, handle: store },
      summary: 'Stores a file, whole or not at all. With ?replace=false, a name that is taken gets a number.',
    },
    { method: 'GET', path: '/api/files/{name}', summary: 'Fetches a file.', gives: 'bytes', handle: fetch },
  ];
}
