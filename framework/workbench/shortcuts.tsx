import type { JSX } from 'preact';
import { ancestryOf } from '../document/document.js';
import { useWorkbench } from './context.js';

/** The usual next steps for the object on show, and for those that it was made from. */
export function Shortcuts(): JSX.Element {
  const { state, shown, open } = useWorkbench();
  const objects = shown ? ancestryOf(state.steps, shown.object) : [];
  const all = objects.flatMap(
    ({ step, port }) => state.shortcuts[state.steps.find(({ name }) => name === step)?.outputs[port] ?? ''] ?? [],
  );
  const headings = [...new Set(all.map(({ heading }) => heading))].sort();
  return (
    <>
      {headings.map((heading) => {
        const items = all.flatMap((each) => (each.heading === heading ? each.items : []));
        const distinct = items.filter(
          (item, at) => items.findIndex(({ step, group }) => step === item.step && group === item.group) === at,
        );
        return (
          <section key={heading} class="shortcuts" aria-label={heading}>
            <h2>{heading}</h2>
            {distinct.map(({ label, step, group, wants }) => (
              <button
                key={`${step} ${group}`}
                type="button"
                onClick={() => open({ kind: 'form', use: step, group, wants })}
              >
                {label}
              </button>
            ))}
          </section>
        );
      })}
    </>
  );
}
