import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../../sdk/plugin/errors.js';
import { writeWhole } from '../../files/draft.js';

/** Writes new files, or none of them if one would replace something else. */
export async function createFiles(files: Readonly<Record<string, string>>): Promise<void> {
  for (const [name, content] of Object.entries(files)) {
    if (existsSync(name) && readFileSync(name, 'utf8') !== content) {
      throw new InputError({ file: name }, 'it is already there.', 'Move it away, or use another name or folder.');
    }
  }
  for (const [name, content] of Object.entries(files)) await writeWhole({ name, path: resolve(name) }, [content], null);
}
