import { createReadStream, createWriteStream, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import type { Outputs } from '../../../sdk/plugin/catalogue.js';
import { SluiceError } from '../../../sdk/plugin/errors.js';
import type { Message } from '../../../sdk/plugin/hooks.js';
import { contentOf } from '../../files/content.js';
import { checkFence } from '../../files/fence.js';
import type { FileRef } from '../../files/file-errors.js';
import { versionOf } from '../../registry/processes/python-file.js';
import { PythonProcess, pythonError } from '../../registry/processes/python-process.js';
import { FileRefused } from '../../workflow/node-factory.js';
import { type Args, abortable } from '../call.js';
import { Exchange, type Requests } from './exchange.js';
import type { ProcessCall } from './process-executor.js';
import { enforceLimits } from './process-limits.js';

/** How long a stopped step has to reach a checkpoint and clean up, before its process is ended. */
const GRACE_MS = 300;

export async function runPython(work: ProcessCall): Promise<Outputs> {
  const { entry, call, callbacks, services, limits, stop } = work;
  const file = call.file && (await plainFile(call.file, call.scratch, call.descriptor === undefined));
  stop.signal.throwIfAborted();
  const woken = PythonProcess.wake(versionOf(entry));
  const python = woken ?? PythonProcess.start(fileURLToPath(new URL(entry.module, entry.origin.base)));
  const exchange = new Exchange(
    services,
    {
      progress() {},
      checkpoint: () => stop.signal.throwIfAborted(),
      warn: (text) => callbacks.message({ level: 'warning', text }),
    },
    Object.values(call.inputs),
  );
  let release = (): void => {};
  const halt = (): void => {
    python.send({ head: { kind: 'cancel' }, blobs: [] });
    const timer = setTimeout(() => python.child.kill(), GRACE_MS);
    python.child.process.once('exit', () => clearTimeout(timer));
  };
  stop.signal.addEventListener('abort', halt);
  let isFit = false;
  try {
    const loaded = woken ? undefined : await python.next();
    if (loaded?.head.kind === 'error') throw pythonError(loaded);
    release = enforceLimits(python.child, limits, stop);
    const started = performance.now();
    const { params, inputs, scratch, cwd } = call;
    python.send(exchange.pack('call', { name: entry.export, args: { ...params, ...inputs }, file, scratch, cwd }));
    for (;;) {
      const frame = await python.next();
      const { kind, share, level, text } = frame.head;
      if (kind === 'progress') callbacks.progress(share as number);
      else if (kind === 'message') callbacks.message({ level, text } as Message);
      else if (kind === 'ask') python.send(await abortable(exchange.answer(frame, requestsOf(work)), stop.signal));
      else {
        stop.signal.throwIfAborted();
        isFit = true;
        if (kind === 'error') throw pythonError(frame);
        callbacks.timed((performance.now() - started) / 1000);
        if (file && call.descriptor !== undefined) await copyInto(file, call.descriptor);
        return await exchange.unpack<Outputs>(frame);
      }
    }
  } finally {
    release();
    stop.signal.removeEventListener('abort', halt);
    if (isFit) python.rest(versionOf(entry));
    else python.child.kill();
  }
}

function requestsOf({ call, callbacks, awaiting }: ProcessCall): Requests {
  return {
    map: (id: string, calls: Args[]) => awaiting(callbacks.map(id, calls)),
    chain: (text: string, objects: Outputs) => awaiting(callbacks.chain(text, objects)),
    open(name: string) {
      const path = resolve(call.cwd ?? '', name);
      if (call.fence) checkFence(call.fence, { name, path });
      callbacks.opened(path);
      if (call.cwd === undefined) throw new FileRefused(name);
      return existsSync(path) ? path : null;
    },
  };
}

/** An importer gets an unpacked copy, and an exporter a place in its scratch folder. */
async function plainFile(file: FileRef, scratch: string, isRead: boolean): Promise<string> {
  mkdirSync(scratch, { recursive: true, mode: 0o700 });
  const path = join(scratch, basename(file.entry ?? file.name).replace(/\.gz$/i, ''));
  if (isRead) await pipeline(contentOf(file), createWriteStream(path));
  return path;
}

async function copyInto(path: string, descriptor: number): Promise<void> {
  if (!existsSync(path)) throw new SluiceError('It did not write its file.');
  for await (const piece of createReadStream(path)) writeFileSync(descriptor, piece);
}
