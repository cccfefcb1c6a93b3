import { existsSync, statSync } from 'node:fs';
import { SluiceError } from '../../sdk/plugin/errors.js';
import type { FileRef } from '../files/file-errors.js';
import { readText } from '../files/input-file.js';
import type { Declare } from '../registry/declare-code.js';
import { readPackage } from '../registry/packages/manifest.js';
import type { PluginSource } from '../registry/registry.js';
import { isWorkflowName } from '../workflow/script.js';

/** Declares what `--plugin` names: a source file, a program's declaration, a workflow file or the folder of a built package. */
export async function loadPluginPath(file: FileRef, declare?: Declare): Promise<PluginSource> {
  const { name, path } = file;
  if (!existsSync(path)) throw new SluiceError('There is no such file.');
  if (statSync(path).isDirectory()) return readPackage(path);
  const foreign =
    /\.(py|ya?ml|json)$/i.test(name) && (await (await import('../registry/processes/load.js')).loadProcessFile(file));
  if (foreign) return foreign;
  if (!isWorkflowName(name)) return (await import('../registry/plugin-file.js')).loadPluginFile(name, path, declare);
  const { origin, ...rest } = (await import('../workflow/file/workflow-file.js')).workflowPlugin(
    name,
    await readText(file),
  );
  return { ...rest, origin: { ...origin, files: [path] } };
}
