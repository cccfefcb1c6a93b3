// The host that Python's `Host` starts, and asks one thing at a time.
import type { Outputs } from '../../sdk/plugin/catalogue.js';
import { unmonitored } from '../../sdk/plugin/context.js';
import { Streams } from '../files/streams.js';
import { describeFully, listPlugins } from '../registry/describe.js';
import { type Frame, framesIn, GREETING, piecesOf } from '../registry/processes/frames.js';
import type { Args } from '../runtime/call.js';
import { Engine, type HostOptions } from '../runtime/engine.js';
import { Exchange } from '../runtime/processes/exchange.js';
import { callSyntax, parseChain } from '../workflow/chain.js';
import { hidePasswords } from '../workflow/passwords.js';
import { scopeOf } from '../workflow/plan.js';
import type { Steps } from '../workflow/planner.js';
import { guardProcess } from './process-guard.js';
import { standardOutput } from './terminal/print.js';

export async function serveBridge(options: HostOptions): Promise<void> {
  const send = (frame: Frame): Promise<unknown> => Promise.all(piecesOf(frame).map(standardOutput));
  await standardOutput(Buffer.from(GREETING));
  let cancel = new AbortController();
  const unguard = guardProcess((reason) => cancel.abort(reason));
  const engine = await Engine.start({
    ...options,
    onMessage: (message) => void send({ head: { kind: 'message', ...message }, blobs: [] }),
  });
  const exchange = new Exchange(engine.services, {
    ...unmonitored,
    warn: (text) => engine.tell({ level: 'warning', text }),
  });
  const perform = async (steps: Steps, streams?: Streams): Promise<unknown> =>
    (await engine.execute(await engine.plan(steps, { streams }), { signal: cancel.signal })).outcome();
  const run = (id: string, args: Args): Promise<unknown> => perform({ text: id, steps: [callSyntax(id, args)] });

  const requests = {
    async map(id: string, calls: Args[]) {
      const results = [];
      for (const args of calls) results.push(await run(id, args));
      return results;
    },
    chain: (text: string, objects: Outputs) =>
      perform({ text, steps: parseChain(hidePasswords(engine.registry, text)), scope: scopeOf(objects) }),
    list: () => listPlugins(engine.registry),
    describe: (id: string) => describeFully(engine.registry, id),
    async export(object: object, format: string) {
      const pieces: Uint8Array[] = [];
      const streams = new Streams(
        () => new Blob(),
        (piece) => void pieces.push(piece),
      );
      const steps = { text: 'write', steps: [callSyntax('write', { file: '-', format })], scope: scopeOf({ object }) };
      await perform(steps, streams)
        .then(() => streams.deliver())
        .finally(() => streams.close());
      return Buffer.concat(pieces);
    },
  };
  try {
    for await (const frame of framesIn(process.stdin)) {
      if (frame.head.kind === 'cancel') cancel.abort(new Error('It was cancelled.'));
      else {
        cancel = new AbortController();
        void exchange.answer(frame, requests).then(send);
      }
    }
  } finally {
    cancel.abort(new Error('Python has gone.'));
    await engine.close();
    unguard();
  }
}
