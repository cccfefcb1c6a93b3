// The files of a server's root that the workbench can open.
import { readdirSync, statSync } from 'node:fs';
import { posix } from 'node:path';
import { fileNamed } from '../document/open-file.js';
import { explainFileError } from '../files/file-errors.js';
import type { Engine } from '../runtime/engine.js';
import { byExtension } from '../workflow/pick-importer.js';
import type { Listing } from './protocol.js';

const [MAX_LISTED, MAX_SEARCHED] = [500, 50];

/** Names start from the root. What the fence bars is left out, and so are hidden folders. */
export function listFolder(engine: Engine, folder = '', others = /\.(sluice|zip|ya?ml)$/i): Listing {
  const [importers, place] = [engine.registry.ofKind('importer'), fileNamed(engine, folder || '.')];
  const [folders, files] = [[] as string[], [] as { name: string; bytes: number }[]];
  let entries: string[];
  try {
    entries = readdirSync(place.path).sort();
  } catch (error) {
    throw explainFileError(place, error);
  }
  for (const entry of entries) {
    if (files.length >= MAX_LISTED) break;
    const name = posix.join(folder, entry);
    try {
      const stats = statSync(fileNamed(engine, name).path);
      if (stats.isDirectory() && !/^(\.|node_modules$)/.test(entry)) folders.push(name);
      else if (stats.isFile() && (others.test(entry) || byExtension(importers, entry).length > 0))
        files.push({ name, bytes: stats.size });
    } catch {
      // It is barred, or has just gone.
    }
  }
  return { folders: folders.slice(0, MAX_LISTED), files, isCut: Math.max(folders.length, files.length) >= MAX_LISTED };
}

/** Those of the root and of the folders nearest to it. */
export function nearbyFiles(engine: Engine): string[] {
  const [folders, files] = [[''], [] as string[]];
  for (let at = 0; at < Math.min(folders.length, MAX_SEARCHED) && files.length < MAX_LISTED; at++) {
    try {
      const listing = listFolder(engine, folders[at], /\.zip$/i);
      folders.push(...listing.folders);
      files.push(...listing.files.map(({ name }) => name));
    } catch {
      // A folder that cannot be read offers nothing.
    }
  }
  return files;
}
