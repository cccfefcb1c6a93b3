import { SluiceError, UsageError } from '../../../sdk/plugin/errors.js';
import type { Message, RequestInfo } from '../../../sdk/plugin/hooks.js';
import type { Display } from '../../../sdk/view/display.js';
import { GraphLayout } from '../../../sdk/view/graph.js';
import { BlockWriter } from '../../../sdk/view/page/block-html.js';
import type { Live } from '../../../sdk/view/page/live.js';
import { TablePages } from '../../../sdk/view/page/table-pages.js';
import { defaultView } from '../../runtime/default-view.js';
import type { Engine } from '../../runtime/engine.js';
import { callSyntax } from '../../workflow/chain.js';
import { suggestionsOf } from '../suggestions.js';
import type { Picture } from './protocol.js';
import type { Session } from './session.js';
import { shownOf } from './state.js';

interface Drawn {
  readonly picture: Promise<Picture>;
  /** Its large tables and its points, which the page fetches in parts. */
  readonly kept: (TablePages | Uint8Array)[];
  readonly cancel: AbortController;
}

const MOST_KEPT = 8;
/** A picture that is no longer wanted may finish for this long, so that the page keeps up while a slider is dragged. */
const GRACE_MS = 300;

/** The HTML of some displays, from the renderer that reports use. */
export function htmlOf(
  engine: Engine,
  displays: readonly Display[],
  warn: (text: string) => void,
  live?: Live,
): Promise<string> {
  const layout: GraphLayout = { toSvg: async (graph) => (await engine.services.get(GraphLayout)).toSvg(graph) };
  return new BlockWriter(layout, { warn, checkpoint() {} }, live).section(displays.flatMap(({ blocks }) => blocks));
}

/** Draws what a session has on show, and keeps the last few pictures. */
export class Pictures {
  private readonly drawn = new Map<string, Drawn>();

  constructor(private readonly session: Session) {
    session.events.on('cancel', () => {
      for (const { cancel } of this.drawn.values()) cancel.abort(new SluiceError('It was cancelled.'));
    });
  }

  current(request?: RequestInfo): Promise<Picture> {
    const { object } = this.session;
    if (!object) throw new UsageError('There is nothing to show. Open a file.');
    const view = shownOf(this.session, object);
    const { key } = view.shown;
    const drawn = this.drawn.get(key) ?? this.start(view, request);
    this.drawn.delete(key);
    const others = [...this.drawn.values()].map(({ cancel }) => cancel);
    setTimeout(() => {
      const wanted = [...this.drawn.values()].at(-1)?.cancel;
      for (const cancel of others) if (cancel !== wanted) cancel.abort(new SluiceError('It is no longer needed.'));
    }, GRACE_MS).unref();
    for (const old of [...this.drawn.keys()].slice(0, 1 - MOST_KEPT)) this.drawn.delete(old);
    this.drawn.set(key, drawn);
    return drawn.picture;
  }

  part(key: string): TablePages | Uint8Array | undefined {
    const [picture, index] = key.split('-');
    return this.drawn.get(picture)?.kept[Number(index)];
  }

  private start({ shown, tab }: ReturnType<typeof shownOf>, request?: RequestInfo): Drawn {
    const { live, results } = this.session;
    const [kept, cancel, messages] = [[] as Drawn['kept'], new AbortController(), [] as Message[]];
    const { key, settings, params } = shown;
    const draw = async (): Promise<Picture> => {
      const object = await results.objectAt(shown.object, request);
      const displays = tab.views.length > 0 ? [] : [defaultView(object)];
      for (const { id, inputs } of tab.views) {
        const steps = { text: id, steps: [callSyntax(id, { ...settings, [Object.keys(inputs)[0]]: object })] };
        const { view } = await live.outputsOf(steps, {
          request,
          signal: cancel.signal,
          onMessage: (message) => messages.push(message),
        });
        displays.push(view as Display);
      }
      const keep: Live['keep'] = (data) => `${key}-${kept.push('rows' in data ? new TablePages(data) : data) - 1}`;
      const html = await htmlOf(live.engine, displays, (text) => messages.push({ level: 'warning', text }), { keep });
      const [{ title, settings: chosen = {} }] = displays;
      return { key, title, html, messages, settings: chosen, suggestions: suggestionsOf(params, [object], settings) };
    };
    const drawn = { picture: draw(), kept, cancel };
    drawn.picture.catch(() => this.drawn.get(key) === drawn && this.drawn.delete(key));
    return drawn;
  }
}
