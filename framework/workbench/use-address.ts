// What this tab has on show is in its address, so that tabs differ, Back works, and a link can be kept.
import { useEffect, useRef, useState } from 'preact/hooks';
import { type OnShow, refKey } from '../document/document.js';
import { objectOnShow, type Turn, turned, viewOnShow } from '../document/on-show.js';
import { isRecord, parseJson } from '../files/json.js';
import type { PageState } from '../session/protocol.js';
import { current } from './api.js';
import type { Shown, Workbench } from './context.js';

/** The views and settings of the objects that are not on show. */
const CHOICES_KEY = 'sluice-choices';

function fromAddress(onShow: OnShow): OnShow {
  const address = new URLSearchParams(location.hash.slice(1));
  const [step, port] = address.get('object')?.split('.') ?? [];
  const settings = parseJson(address.get('settings') ?? '');
  return port
    ? turned(onShow, {
        object: { step, port },
        view: address.get('view') ?? '',
        settings: isRecord(settings) ? settings : {},
      })
    : onShow;
}

function addressOf({ object, tab, settings }: Shown): string {
  const isSet = Object.keys(settings).length > 0;
  return `#${new URLSearchParams({ document: current.document, object: refKey(object), view: tab.id, ...(isSet && { settings: JSON.stringify(settings) }) })}`;
}

function shownOf({ steps, tabs }: PageState, onShow: OnShow): Shown | undefined {
  const object = objectOnShow(steps, onShow);
  const own = object && tabs[steps.find(({ name }) => name === object.step)?.outputs[object.port] ?? ''];
  return object && own && { object, tabs: own, ...viewOnShow(own, onShow.choices[refKey(object)]) };
}

export function useAddress(state: PageState): Pick<Workbench, 'shown' | 'choices' | 'show'> {
  const storageKey = `${CHOICES_KEY} ${state.id}`;
  const [onShow, setOnShow] = useState(() => {
    const choices = parseJson(sessionStorage.getItem(storageKey) ?? '') as OnShow['choices'] | undefined;
    return fromAddress({ ...state.bookmark, ...(choices && { choices }) });
  });
  // A turn to another object or view is a page to go back to. A moved slider is not.
  const isNewPage = useRef(false);
  const shown = shownOf(state, onShow);
  const address = shown
    ? addressOf(shown)
    : /document=/.test(location.hash)
      ? `#document=${current.document}`
      : location.hash;

  useEffect(() => {
    // Another document gets a page of its own.
    const follow = (): unknown => location.hash.includes(`document=${current.document}`) && setOnShow(fromAddress);
    addEventListener('popstate', follow);
    return () => removeEventListener('popstate', follow);
  }, []);
  useEffect(() => {
    sessionStorage.setItem(storageKey, JSON.stringify(onShow.choices));
    if (address !== location.hash)
      history[isNewPage.current ? 'pushState' : 'replaceState'](null, '', address || location.pathname);
    isNewPage.current = false;
    // Else the newest object would change under this tab when another adds one.
    if (shown && (!onShow.object || refKey(onShow.object) !== refKey(shown.object)))
      setOnShow({ ...onShow, object: shown.object });
  }, [address, onShow]);

  function show(turn: Turn): void {
    isNewPage.current = !shown || refKey(turn.object) !== refKey(shown.object) || turn.view !== shown.tab.id;
    setOnShow((old) => turned(old, turn));
  }
  return { shown, choices: onShow.choices, show };
}
