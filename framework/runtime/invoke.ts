import { existsSync, mkdirSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Outputs } from '../../sdk/plugin/catalogue.js';
import type { Context } from '../../sdk/plugin/context.js';
import { SluiceError } from '../../sdk/plugin/errors.js';
import { hasType, typeOf } from '../../sdk/plugin/object-type.js';
import { seededRandom } from '../../sdk/plugin/random.js';
import { checkFence, isWithin } from '../files/fence.js';
import type { TypeSource } from '../objects/codec.js';
import { ExportedFile, importedFile } from '../objects/plugin-files.js';
import type { Entry } from '../registry/registry.js';
import { withArticle } from '../workflow/bind-inputs.js';
import { FileRefused } from '../workflow/node-factory.js';
import type { Args, Call, Callbacks } from './call.js';
import type { Services } from './services.js';

interface Runnable {
  run(args: object, context: Context): unknown;
}

/** Runs a plugin on this thread, and holds it to its annotation. An exporter's outputs are left to the host. */
export async function invoke(entry: Entry, call: Call, callbacks: Callbacks, services: Services): Promise<Outputs> {
  const plugin = (await services.instantiate(entry, call.run)) as Runnable;
  if (typeof plugin.run !== 'function') throw new SluiceError('Its class has no "run" method.');
  const started = performance.now();
  const outputs = await callPlugin(plugin, entry, call, createContext(call, callbacks, services), services.loader);
  callbacks.timed((performance.now() - started) / 1000);
  // A rejection that the plugin left unhandled surfaces now, while it can still be told whose it is.
  await setImmediate();
  return outputs;
}

async function callPlugin(
  plugin: Runnable,
  entry: Entry,
  call: Call,
  context: Context,
  types: TypeSource,
): Promise<Outputs> {
  const args = { ...structuredClone(call.params), ...call.inputs };
  if (!call.file) return checkOutputs(entry, await plugin.run(args, context));
  if (call.descriptor === undefined) {
    return checkOutputs(
      entry,
      await plugin.run({ ...args, file: importedFile(call.file, context, types, call.source) }, context),
    );
  }
  const file = new ExportedFile(call.file, call.descriptor, context.checkpoint);
  try {
    await plugin.run({ ...args, file }, context);
    file.flush();
    return {};
  } finally {
    file.close();
  }
}

function createContext(call: Call, callbacks: Callbacks, { loader }: Services): Context {
  let reported = -1;
  const context: Context = {
    jobs: call.jobs,
    signal: callbacks.signal,
    progress(done, total) {
      const share = Math.min(1, Math.max(0, Math.floor((done / total) * 200) / 200));
      if (share === reported || Number.isNaN(share)) return;
      reported = share;
      callbacks.progress(share);
    },
    checkpoint() {
      if (callbacks.isCancelled()) throw new SluiceError('It was cancelled.');
    },
    warn: (text) => callbacks.message({ level: 'warning', text: String(text) }),
    note: (text) => callbacks.message({ level: 'note', text: String(text) }),
    random: seededRandom(typeof call.params.seed === 'number' ? call.params.seed : 0),
    scratch() {
      mkdirSync(call.scratch, { recursive: true, mode: 0o700 });
      return call.scratch;
    },
    async open(given, beside) {
      const path = resolve(beside ? dirname(beside.path) : (call.cwd ?? ''), given);
      const name = beside && !isAbsolute(given) ? join(dirname(beside.name), given) : given;
      const isOwn = isWithin(call.scratch, path);
      if (call.fence && !isOwn) checkFence(call.fence, { name, path });
      if (!isOwn) callbacks.opened(path);
      if (call.cwd === undefined && !isOwn) throw new FileRefused(name);
      return existsSync(path) ? importedFile({ name, path }, { ...context, progress() {} }, loader) : undefined;
    },
    run: async (id, args) => (await callbacks.map(id, [args as Args]))[0] as never,
    map: (id, calls) => callbacks.map(id, calls as readonly Args[]) as never,
    chain: (text, objects = {}) => callbacks.chain(text, objects),
    view: (object) => callbacks.view(object),
  };
  return context;
}

export function checkOutputs(entry: Pick<Entry, 'outputs'>, result: unknown): Outputs {
  const ports = Object.entries(entry.outputs);
  if (typeof result !== 'object' || result === null || typeOf(result)) {
    throw new SluiceError(
      `It returned ${describe(result)}, not { ${ports.map(([port, type]) => `${port}: ${type}`).join(', ')} }.`,
    );
  }
  const outputs = result as Outputs;
  for (const [port, type] of ports) {
    if (!hasType(outputs[port], type)) {
      throw new SluiceError(`Its output "${port}" must be ${withArticle(type)}, but it is ${describe(outputs[port])}.`);
    }
  }
  const extra = Object.keys(outputs).find((port) => !Object.hasOwn(entry.outputs, port));
  if (extra) throw new SluiceError(`It returned "${extra}", which its annotation does not list as an output.`);
  return Object.fromEntries(ports.map(([port]) => [port, outputs[port]]));
}

function describe(value: unknown): string {
  if (value === undefined || value === null) return 'nothing';
  if (Array.isArray(value)) return 'an array';
  return withArticle(typeOf(value)?.typeId ?? (typeof value === 'object' ? 'object without a typeId' : typeof value));
}
