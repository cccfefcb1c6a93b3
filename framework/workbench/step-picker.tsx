import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Offers } from '../session/board/protocol.js';
import { ask } from './api.js';
import { nameOf, useDesk } from './desk.js';
import { Dialog } from './dialog.js';

export function useOffers(): Offers | undefined {
  const { notify } = useDesk();
  const [offers, setOffers] = useState<Offers>();
  useEffect(() => void ask<Offers>('offers').then(setOffers, notify), []);
  return offers;
}

/** The steps that take the object on show, by topic. */
export function StepPicker(): JSX.Element {
  const { state, open } = useDesk();
  const [query, setQuery] = useState('');
  const offers = useOffers();
  const wanted = query.toLowerCase().split(/\s+/);
  const topics = (offers?.topics ?? [])
    .map(({ heading, steps }) => ({
      heading,
      steps: steps.filter(({ words }) => wanted.every((word) => words.includes(word))),
    }))
    .filter(({ steps }) => steps.length > 0);
  function takeFirst(event: Event): void {
    event.preventDefault();
    const steps = topics.flatMap((topic) => topic.steps);
    const step = steps.find(({ id }) => id === query.trim()) ?? steps[0];
    if (step) open({ kind: 'form', use: step.id });
  }
  return (
    <Dialog title={`What next with ${state.shown ? nameOf(state, state.shown.object) : 'it'}?`}>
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
              {steps.map(({ id, summary, lacks }) => (
                <li key={id}>
                  <button type="button" onClick={() => open({ kind: 'form', use: id })}>
                    <strong>{id}</strong>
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
