import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { bestMatches } from '../registry/search.js';
import type { Offers } from '../session/protocol.js';
import { ask } from './api.js';
import { useWorkbench } from './context.js';
import { Dialog } from './dialog.js';
import { nameOf } from './names.js';

export function useOffers(): Offers | undefined {
  const { notify, shown } = useWorkbench();
  const [offers, setOffers] = useState<Offers>();
  useEffect(() => void ask<Offers>('offers', { object: shown?.object }).then(setOffers, notify), []);
  return offers;
}

/** The steps that take the object on show, by topic. */
export function StepPicker(): JSX.Element {
  const { state, shown, open } = useWorkbench();
  const [query, setQuery] = useState('');
  const offers = useOffers();
  const all = offers?.topics ?? [];
  const matches = bestMatches(
    all.flatMap(({ steps }) => steps),
    ({ texts }) => texts,
    query,
  );
  const topics = query.trim()
    ? [{ heading: 'Best matches first', steps: matches }].filter(({ steps }) => steps.length > 0)
    : all;
  function takeFirst(event: Event): void {
    event.preventDefault();
    const steps = topics.flatMap((topic) => topic.steps);
    const step = steps.find(({ id }) => id === query.trim()) ?? steps[0];
    if (step) open({ kind: 'form', use: step.id });
  }
  return (
    <Dialog title={`What next with ${shown ? nameOf(state, shown.object) : 'it'}?`}>
      <form onSubmit={takeFirst}>
        <input
          type="search"
          class="search"
          aria-label="Search the steps"
          placeholder="Search, such as: filter, bottleneck, rework"
          onInput={({ currentTarget }) => setQuery(currentTarget.value)}
        />
      </form>
      <div class="body picker">
        {offers && topics.length === 0 && <p class="caption">No step that takes this object matches.</p>}
        {topics.map(({ heading, steps }) => (
          <div key={heading}>
            <h3>{heading}</h3>
            <ul class="list">
              {steps.map(({ id, title, summary, lacks }) => (
                <li key={id}>
                  <button type="button" onClick={() => open({ kind: 'form', use: id })}>
                    <strong>
                      {title ?? id} {title && <code>{id}</code>}
                    </strong>
                    <span>
                      {summary}
                      {lacks && <em> It also needs {lacks}.</em>}
                    </span>
                  </button>
                </li>
              ))}
            </ul>
          </div>
        ))}
      </div>
    </Dialog>
  );
}
