import { readdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, resolve } from 'node:path';
import { InputError, isSluiceError, messageOf } from '../../sdk/plugin/errors.js';
import { didYouMean } from '../../sdk/plugin/suggest.js';

/** A file as the user named it, and where it is. */
export interface FileRef {
  readonly name: string;
  readonly path: string;
  /** The member to read, if it is a zip. */
  readonly entry?: string;
  /** Set if it only holds what came from a stream, or will go to one. */
  readonly isStream?: boolean;
}

/** A name as a user types it, from a folder. `~/` is the home folder. */
export function fileIn(cwd: string, name: string): FileRef {
  return {
    name,
    path: resolve(
      cwd,
      name.replace(/^~(?=[/\\])/, () => homedir()),
    ),
  };
}

const DENIED = ['permission is denied.', 'Change its permissions, or use another place.'] as const;
const EXPLANATIONS: Readonly<Record<string, readonly [string, string]>> = {
  EACCES: DENIED,
  EPERM: DENIED,
  EROFS: ['the file system is read-only.', 'Use another place.'],
  EISDIR: ['this is a folder.', 'Name a file.'],
  ENOTDIR: ['a part of its path is not a folder.', 'Check the path.'],
  EEXIST: ['a part of its path is not a folder.', 'Check the path.'],
  ENAMETOOLONG: ['the name is too long.', 'Shorten it.'],
  EBUSY: ['another program has it open.', 'Close it there, or use another name.'],
  ENOSPC: ['the disk is full.', 'Free some space, or use another place.'],
  Z_BUF_ERROR: ['the compressed data ends too early, so the file was cut short.', 'Download or copy it again.'],
  Z_DATA_ERROR: ['the compressed data is damaged.', 'Download or copy it again.'],
};

/** Puts a failure of the file system, or of decompression, in the user's terms. */
export function explainFileError(file: FileRef, error: unknown): Error {
  if (isSluiceError(error)) return error;
  const { code = '' } = error as NodeJS.ErrnoException;
  const place = { file: file.name };
  if (code === 'ENOENT')
    return new InputError(place, `there is no such file.${similarFile(file.path)}`, 'Check the path.');
  const [problem, cure] = EXPLANATIONS[code] ?? [`it cannot be used (${messageOf(error)}).`];
  return new InputError(place, problem, cure);
}

function similarFile(path: string): string {
  try {
    return didYouMean(basename(path), readdirSync(dirname(path)).sort());
  } catch {
    return '';
  }
}

export function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}
