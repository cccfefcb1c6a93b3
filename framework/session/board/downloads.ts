// What the workbench exports: its steps as a workflow, a report, a workspace, or one object.
import { UsageError } from '../../../sdk/plugin/errors.js';
import type { RequestInfo } from '../../../sdk/plugin/hooks.js';
import { type Sink, STANDARD_STREAM, Streams } from '../../files/streams.js';
import { toArchive } from '../../objects/archive.js';
import { callSyntax } from '../../workflow/chain.js';
import { slotOf } from '../../workflow/plan.js';
import type { Item, WorkspaceData } from '../workspace.js';
import { type BoardStep, flatten, objectsOf, type Ref, refKey } from './board.js';
import { journalOf, textOf } from './journal.js';
import type { ExportWish } from './protocol.js';
import type { Session } from './session.js';

export async function download(session: Session, wish: ExportWish, sink: Sink, request?: RequestInfo): Promise<void> {
  const { object, data } = session;
  if (!object) throw new UsageError('There is nothing to export. Open a file.');
  if (wish.what === 'object') return write(session, [object], wish.format, sink, request);
  if (wish.what === 'report') return write(session, objectsOf(data.board), 'html', sink, request);
  if (wish.what === 'workflow') return sink(Buffer.from(await workflowOf(session)));
  for (const piece of toArchive('workspace', await workspaceOf(session, request))) await sink(Buffer.from(piece));
}

/** Its outputs are the board's objects, after their filters. A view whose controls were moved is a step too. */
async function workflowOf({ data: { board, looks }, registry }: Session): Promise<string> {
  const { steps, topOf } = flatten(board);
  const outputs: Record<string, { type: string; from: string }> = {};
  for (const object of objectsOf(board)) {
    const { use, outputs: types } = steps.find(({ name }) => name === object.step) as BoardStep;
    if (use !== 'read' && !registry.all.has(use)) continue;
    const name = (Object.keys(types).length > 1 ? `${object.step}-${object.port}` : object.step).replace(
      /[^\w-]/g,
      '_',
    );
    outputs[name] = { type: types[object.port], from: refKey(topOf(object)) };
    for (const [id, args] of Object.entries(looks[refKey(object)]?.settings ?? {})) {
      const [port] = Object.keys(registry.all.get(id)?.inputs ?? {});
      if (port)
        steps.push({
          name: `${name}-${id.replace('/', '-')}`,
          use: id,
          args,
          inputs: { [port]: topOf(object) },
          outputs: {},
          unbound: [],
        });
    }
  }
  const { exportWorkflow } = await import('../export-workflow.js');
  return exportWorkflow(journalOf(steps), false, outputs).text;
}

async function workspaceOf({ data, results }: Session, request?: RequestInfo): Promise<WorkspaceData> {
  const { steps } = flatten(data.board);
  const items: Item[] = [];
  for (const [step, { name }] of steps.entries()) {
    for (const [port, value] of Object.entries(await results.outputsOf(name, request)))
      items.push({ name, port, value, step });
  }
  return { items, journal: journalOf(steps) };
}

async function write(
  { data, results, live }: Session,
  objects: readonly Ref[],
  format: string,
  sink: Sink,
  request?: RequestInfo,
): Promise<void> {
  const { steps } = flatten(data.board);
  const slots = [];
  for (const object of objects) {
    const maker = steps.find(({ name }) => name === object.step) as BoardStep;
    slots.push(slotOf(await results.objectAt(object, request), object.port, object.step, textOf(maker)));
  }
  const scope = { slots, steps: steps.map(textOf), plugins: steps.map(({ use }) => use) };
  const streams = new Streams(() => new Blob(), sink);
  try {
    await live.outputsOf(
      { text: 'write', steps: [callSyntax('write', { file: STANDARD_STREAM, format })], scope },
      { request, streams },
    );
    await streams.deliver();
  } finally {
    streams.close();
  }
}
