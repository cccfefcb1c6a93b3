import * as fs from 'node:fs';
import { join, resolve } from 'node:path';
import { messageOf, SluiceError, UsageError } from '../../../sdk/plugin/errors.js';
import { didYouMean } from '../../../sdk/plugin/suggest.js';
import { sweepTemporaries, temporaryIn } from '../../files/scratch.js';
import { readJson } from '../installation.js';
import { Loader } from '../loader.js';
import { type PluginSource, Registry } from '../registry.js';
import { buildPackage } from './build-package.js';
import { lendSdk } from './lend-sdk.js';
import { REGISTRY_FILE, readManifest, readPackage } from './manifest.js';
import { npmInstall } from './npm.js';
import { installations, RECEIPT_FILE, RECEIPT_VERSION, type Receipt, slotFor, storeFolder } from './store.js';

/** Installs an npm name, a tarball or a folder, apart from every other package. One that does not load is refused. */
export function installPackage(spec: string): Promise<PluginSource> {
  return intoStore(`${spec} was not installed`, async (draft) => {
    const isLocal = fs.existsSync(spec);
    if (!isLocal && /^[./~]|^[^:]*\.(tgz|tar\.gz)$/.test(spec))
      throw new SluiceError('There is no such file or folder.');
    fs.writeFileSync(join(draft, 'package.json'), '{ "private": true }\n');
    await npmInstall(draft, isLocal ? resolve(spec) : spec);
    const [name] = Object.keys(readJson<{ dependencies: object }>(join(draft, 'package.json')).dependencies);
    const folder = join(draft, 'node_modules', name);
    lendSdk(draft);
    if (!fs.existsSync(join(folder, REGISTRY_FILE)) && readManifest(folder).sluice.sources) await buildPackage(folder);
    return { source: await loadWhole(folder), name };
  });
}

/** Uses a package where it lies, so that each new build of it takes effect at once. */
export function linkPackage(path: string): Promise<PluginSource> {
  return intoStore(`${path} was not linked`, async () => {
    if (!fs.existsSync(path)) throw new SluiceError('There is no such folder.');
    const link = fs.realpathSync(path);
    const { name, sluice } = readManifest(link);
    lendSdk(link);
    if (sluice.sources) await buildPackage(link);
    return { source: await loadWhole(link), name, link };
  });
}

/** Removes every version of a package, and its link. A linked folder itself stays. */
export function uninstallPackage(name: string): void {
  const all = installations();
  const found = all.filter((each) => each.name === name);
  if (found.length === 0) {
    const suggestion = didYouMean(name, new Set(all.map((each) => each.name)));
    throw new UsageError(`${name} is not installed.${suggestion}\n"sluice plugins list" shows what is.`);
  }
  for (const { slot } of found) fs.rmSync(slot, { recursive: true, force: true });
}

type Prepared = Pick<Receipt, 'name' | 'link'> & { readonly source: PluginSource };

/** The package is made ready in a hidden folder, so that a failure leaves the store as it was. */
async function intoStore(failure: string, prepare: (draft: string) => Promise<Prepared>): Promise<PluginSource> {
  fs.mkdirSync(storeFolder(), { recursive: true });
  sweepTemporaries(storeFolder());
  const draft = temporaryIn(storeFolder());
  fs.mkdirSync(draft, { mode: 0o700 });
  try {
    const { source, name, link } = await prepare(draft);
    const receipt: Receipt = { version: RECEIPT_VERSION, name, installed: Date.now(), link };
    fs.writeFileSync(join(draft, RECEIPT_FILE), `${JSON.stringify(receipt)}\n`);
    // A store may serve several users, and a temporary folder is private.
    fs.chmodSync(draft, fs.statSync(storeFolder()).mode);
    const slot = slotFor(name, link ? 'linked' : source.origin.version);
    fs.rmSync(slot, { recursive: true, force: true });
    fs.renameSync(draft, slot);
    return source;
  } catch (cause) {
    throw new SluiceError(`${failure}: ${messageOf(cause)}`, { cause });
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
}

async function loadWhole(folder: string): Promise<PluginSource> {
  const source = readPackage(folder);
  const registry = new Registry();
  registry.add(source);
  const loader = new Loader(registry);
  for (const { id, language } of registry.all.values()) if (!language) await loader.plugin(id);
  return source;
}
