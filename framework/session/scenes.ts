import type { Outputs } from '../../sdk/plugin/catalogue.js';
import type { Message } from '../../sdk/plugin/hooks.js';
import type { Scene } from '../../sdk/view/scene.js';
import { ancestryOf } from '../document/document.js';
import { lineageOn } from '../document/make-step.js';
import { viewOnShow } from '../document/on-show.js';
import { sha256 } from '../objects/digest.js';
import type { SceneContent } from '../renderer/scene.js';
import type { TableData } from '../renderer/table-data.js';
import { TablePages } from '../renderer/table-pages.js';
import { callSyntax, type StepSyntax } from '../workflow/chain.js';
import { scopeOf } from '../workflow/plan.js';
import type { Watcher } from './live-engine.js';
import type { PageScene, SceneRequest } from './protocol.js';
import type { Session } from './session.js';
import { suggestionsOf } from './suggestions.js';
import { tabsFor } from './view-tabs.js';

const MAX_REMEMBERED = 200;
/** Each remembers its last sorting and search. */
const tablePages = new WeakMap<TableData, TablePages>();

/** Has the views of a session's objects made and laid out, and serves their large parts. */
export class Scenes {
  /** The store decides how long they stay. */
  private readonly sent = new Map<string, WeakRef<SceneContent>>();

  constructor(private readonly session: Session) {}

  /** It runs the steps that lead to the object. The watcher's signal stops only the views. */
  async of({ object: ref, view = '', settings: given = {} }: SceneRequest, watcher: Watcher): Promise<PageScene> {
    const { registry, document, runner, live } = this.session;
    const [type] = lineageOn(registry, document.steps, ref);
    const { tab, settings } = viewOnShow(tabsFor(registry, type), { view, settings: { [view]: given } });
    const object = await runner.objectAt(ref, watcher.request);
    const views = tab.views.map((id) =>
      callSyntax(id, { ...settings, [Object.keys(registry.get(id).inputs)[0]]: object }),
    );
    const messages: Message[] = [];
    const scene = await this.layOut(views, views.length > 0 ? {} : { object }, runner.viewWatcher(watcher, messages));
    const key = sha256(live.store.identityOf(scene) ?? String(this.session.version)).slice(0, 24);
    const hasText = Object.values(tab.params).some(({ type }) => type === 'string' || type === 'array');
    const sources = await Promise.all(
      (hasText ? ancestryOf(document.steps, ref).slice(1) : []).map((each) =>
        runner.readyAt(each, true, watcher.request),
      ),
    );
    const { parts, ...content } = scene.content as SceneContent;
    this.remember(key, new WeakRef(scene.content as SceneContent));
    return {
      ...content,
      key,
      messages,
      suggestions: await suggestionsOf(live, tab.params, [object, ...sources.flat()], settings, watcher),
    };
  }

  /** Runs views, and lays out their displays, and those of `objects`. */
  async layOut(views: readonly StepSyntax[], objects: Outputs, watcher: Watcher): Promise<Scene> {
    const steps = [...views, callSyntax('sluice/scene')];
    const text = steps.map(({ id }) => id).join(' | ');
    return (await this.session.live.outputsOf({ text, steps, scope: scopeOf(objects) }, watcher)).scene as Scene;
  }

  /** Lets a scene's parts be found under another key too. */
  alias(other: string, key: string): void {
    const scene = this.sent.get(key);
    if (scene) this.remember(other, scene);
  }

  /** A long table or a chart's points, by the scene's key and the part's index. */
  part(name: string): TablePages | Uint8Array | undefined {
    const [key, index] = name.split('-');
    const part = this.sent.get(key)?.deref()?.parts[Number(index)];
    if (!part || part instanceof Uint8Array) return part;
    if (!tablePages.has(part)) tablePages.set(part, new TablePages(part));
    return tablePages.get(part);
  }

  private remember(key: string, scene: WeakRef<SceneContent>): void {
    this.sent.delete(key);
    this.sent.set(key, scene);
    for (const old of [...this.sent.keys()].slice(0, -MAX_REMEMBERED)) this.sent.delete(old);
  }
}
