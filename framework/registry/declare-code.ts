import { messageOf, SluiceError } from '../../sdk/plugin/errors.js';
import { didYouMean } from '../../sdk/plugin/suggest.js';
import { declareModules, type RegistryData } from './declaration.js';
import { withPlace } from './fault-place.js';

/** Runs the compiled module at a URL, and gives what it declares. */
export type Declare = (name: string, url: string) => Promise<RegistryData>;

export async function declareCode(name: string, url: string): Promise<RegistryData> {
  return declareModules([[name, await import(url).catch(explainImport)]]);
}

export async function explainImport(cause: unknown): Promise<never> {
  const [, url, name] = /module '(file:.*)' does not provide an export named '(.*)'/.exec(messageOf(cause)) ?? [];
  if (!url) throw withPlace(cause, process.cwd());
  throw new SluiceError(`Sluice exports no "${name}".${didYouMean(name, Object.keys(await import(url)))}`, { cause });
}
