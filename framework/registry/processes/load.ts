import type { FileRef } from '../../files/file-errors.js';
import { readText } from '../../files/input-file.js';
import type { PluginSource } from '../registry.js';

/** Declares the plugins of a Python file, or of a YAML file that wraps a program; `undefined` for a workflow. */
export async function loadProcessFile(file: FileRef): Promise<PluginSource | undefined> {
  if (/\.py$/i.test(file.path)) return (await import('./python-file.js')).loadPythonFile(file);
  const [source, { isProgram, loadProgramFile }] = [await readText(file), await import('./program-file.js')];
  return isProgram(source) ? loadProgramFile(file, source) : undefined;
}
