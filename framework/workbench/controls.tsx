// The parameters of the view on show, and of the steps that led to its object, as controls that act at once.
import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { isDrillDown } from '../document/document.js';
import type { Schema } from '../registry/declaration.js';
import type { Args, PageScene, StepState } from '../session/protocol.js';
import { type Shown, useWorkbench } from './context.js';
import { Field, isSlider, withValue } from './field.js';

/** While a slider is dragged, edits are this far apart. */
const PACE_MS = 60;

export function Controls({
  shown,
  behind,
  scene,
}: {
  shown: Shown;
  behind: readonly StepState[];
  scene?: PageScene;
}): JSX.Element | null {
  const { state, show, attempt } = useWorkbench();
  const { object, tab } = shown;
  // A drill-down is a list of cases, and its reader has no use for the settings of the model that led there.
  const makers = (isDrillDown(state.steps, object) ? [] : behind).filter(
    ({ controls }) => Object.keys(controls).length > 0,
  );
  if (makers.length === 0 && Object.keys(tab.params).length === 0) return null;
  return (
    <aside class="controls" aria-label="Controls">
      <Group
        key={JSON.stringify([object, tab.id])}
        params={tab.params}
        args={shown.settings}
        scene={scene}
        apply={(settings) => show({ object, view: tab.id, settings })}
      />
      {makers.map(({ name, title, args, controls }) => (
        <div key={name}>
          <h2>{title}</h2>
          <Group
            params={controls}
            args={args}
            apply={(changed) => attempt({ op: 'change', name, args: changed, isSlide: true })}
          />
        </div>
      ))}
    </aside>
  );
}

interface GroupProps {
  readonly params: Readonly<Record<string, Schema>>;
  readonly args: Args;
  readonly scene?: PageScene;
  apply(args: Args): unknown;
}

function Group({ params, args, scene, apply }: GroupProps): JSX.Element {
  // What the user has set, until the server has it too.
  const [ahead, setAhead] = useState<Args>();
  const queue = useRef<{ next?: Args; isSending: boolean }>({ isSending: false }).current;

  async function change(changed: Args): Promise<void> {
    setAhead(changed);
    queue.next = changed;
    if (queue.isSending) return;
    queue.isSending = true;
    while (queue.next) {
      const sent = queue.next;
      queue.next = undefined;
      await Promise.all([apply(sent), new Promise((resolve) => setTimeout(resolve, PACE_MS))]);
    }
    queue.isSending = false;
    setAhead(undefined);
  }

  const values = ahead ?? args;
  // A view may choose one slider's place by another's, and the user would see it jump.
  const pinned = Object.fromEntries(
    Object.entries(scene?.settings ?? {}).filter(([name]) => params[name] && isSlider(params[name])),
  );
  return (
    <>
      {Object.entries(params).map(([name, schema]) => (
        <Field
          key={name}
          {...{ name, schema }}
          value={values[name] ?? scene?.settings[name]}
          suggestions={scene?.suggestions[name]}
          onChange={(value) => change(withValue({ ...pinned, ...values }, name, value))}
        />
      ))}
    </>
  );
}
