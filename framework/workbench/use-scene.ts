import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { refKey } from '../document/document.js';
import type { PageScene } from '../session/protocol.js';
import { ask, textOf } from './api.js';
import { type Shown, useWorkbench } from './context.js';

export interface SceneAnswer {
  readonly scene?: PageScene;
  readonly error?: string;
  /** Whether a newer one is on its way. */
  readonly isBusy: boolean;
  /** Gives up the one on its way. */
  cancel(): void;
}

/** A scene that is no longer wanted may finish for this long, so that the page keeps up while a slider is dragged. */
const GRACE_MS = 300;
const loadedScripts = new Map<string, string>();

/** Runs the scripts of packages' components, each once. */
async function loadScripts({ scripts }: PageScene): Promise<void> {
  for (const [name, script] of Object.entries(scripts)) {
    if (loadedScripts.get(name) === script) continue;
    const src = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
    await new Promise((done) =>
      document.head.append(Object.assign(document.createElement('script'), { src, onload: done, onerror: done })),
    );
    URL.revokeObjectURL(src);
    loadedScripts.set(name, script);
  }
}

/** The scene of what is on show. It is asked for again whenever its object or its settings change. */
export function useScene({ object, tab, settings }: Shown): SceneAnswer {
  const place = JSON.stringify([object, tab.id]);
  const key = JSON.stringify([place, settings, useWorkbench().state.keys[refKey(object)]]);
  const [answer, setAnswer] = useState<{ key: string; place: string; scene?: PageScene; error?: string }>();
  const turns = useRef({ asked: 0, answered: 0, stop: new AbortController() }).current;
  useLayoutEffect(() => {
    const [turn, stop] = [++turns.asked, new AbortController()];
    turns.stop = stop;
    ask<PageScene>('scene', { object, view: tab.id, settings }, stop.signal).then(
      async (scene) => {
        await loadScripts(scene);
        // While a slider is dragged, a picture that is a little old is better than none.
        if (turn < turns.answered) return;
        turns.answered = turn;
        setAnswer({ key, place, scene });
      },
      (error) =>
        turn === turns.asked &&
        setAnswer({ key, place, error: stop.signal.aborted ? 'It was cancelled.' : textOf(error) }),
    );
    return () => void setTimeout(() => stop.abort(), GRACE_MS);
  }, [key]);
  return { ...(answer?.place === place && answer), isBusy: answer?.key !== key, cancel: () => turns.stop.abort() };
}
