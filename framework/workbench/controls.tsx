// The parameters of the view on show, and of the steps that led to its object, as controls that act at once.
import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Schema } from '../registry/declaration.js';
import type { Args, Edit, Picture } from '../session/board/protocol.js';
import { useDesk } from './desk.js';
import { Field, withValue } from './field.js';
import type { Shown } from './stage.js';

/** While a slider is dragged, edits are this far apart. */
const PACE_MS = 60;

export function Controls({ shown, picture }: { shown: Shown; picture?: Picture }): JSX.Element | null {
  const { steps } = useDesk().state;
  const makers = steps.filter(({ controls = {} }) => Object.keys(controls).length > 0);
  if (makers.length === 0 && Object.keys(shown.params).length === 0) return null;
  return (
    <aside class="controls" aria-label="Controls">
      <Group
        key={JSON.stringify([shown.object, shown.view])}
        params={shown.params}
        args={shown.settings}
        picture={picture}
        editOf={(settings) => ({ op: 'show', view: shown.view, settings })}
      />
      {makers.map(({ name, use, args, controls = {} }) => (
        <div key={name}>
          <h2>{use}</h2>
          <Group
            params={controls}
            args={args}
            editOf={(changed) => ({ op: 'change', name, args: changed, isSlide: true })}
          />
        </div>
      ))}
    </aside>
  );
}

interface GroupProps {
  readonly params: Readonly<Record<string, Schema>>;
  readonly args: Args;
  readonly picture?: Picture;
  editOf(args: Args): Edit;
}

function Group({ params, args, picture, editOf }: GroupProps): JSX.Element {
  const { attempt } = useDesk();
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
      await Promise.all([attempt(editOf(sent)), new Promise((resolve) => setTimeout(resolve, PACE_MS))]);
    }
    queue.isSending = false;
    setAhead(undefined);
  }

  const values = ahead ?? args;
  return (
    <>
      {Object.entries(params).map(([name, schema]) => (
        <Field
          key={name}
          {...{ name, schema }}
          value={values[name] ?? picture?.settings[name]}
          suggestions={picture?.suggestions[name]}
          onChange={(value) => change(withValue(values, name, value))}
        />
      ))}
    </>
  );
}
