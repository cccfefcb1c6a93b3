// The side bar: the steps as a drawing, with each object's filters under it, and as a chain.
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { StepState } from '../session/protocol.js';
import { useWorkbench } from './context.js';
import { nameOf } from './names.js';
import { Shortcuts } from './shortcuts.js';

const [DOT_X, LANE] = [26, 6];

export function Steps(): JSX.Element {
  const { state, open, notify } = useWorkbench();
  const list = useRef<HTMLOListElement>(null);
  const [arrows, setArrows] = useState<string[]>([]);
  const [isCopied, setCopied] = useState(false);
  useLayoutEffect(() => {
    const rows = [...(list.current?.children ?? [])] as HTMLElement[];
    const yOf = (index: number): number => rows[index].offsetTop + 17;
    const drawn = state.steps.flatMap(({ inputs, isFilter }, to) =>
      Object.values(isFilter ? {} : inputs).map(({ step }) => {
        const from = state.steps.findIndex(({ name }) => name === step);
        const skipped = state.steps.slice(from + 1, to).filter((each) => !each.isFilter).length;
        const x = DOT_X - (skipped > 0 ? LANE * (2 + (from % 3)) : 0);
        return `M${DOT_X} ${yOf(from)}Q${x} ${yOf(from)} ${x} ${yOf(from) + 14}V${yOf(to) - 14}Q${x} ${yOf(to)} ${DOT_X} ${yOf(to)}`;
      }),
    );
    setArrows(drawn);
    setCopied(false);
  }, [state]);
  const copy = (): Promise<void> => navigator.clipboard.writeText(state.chain).then(() => setCopied(true), notify);

  return (
    <aside class="side" aria-label="Steps">
      <h2>Steps</h2>
      <div class="flow">
        <svg aria-hidden="true">
          <path d={arrows.join('')} />
        </svg>
        <ol ref={list}>
          {state.steps.map((step) =>
            step.isFilter ? <Filter key={step.name} step={step} /> : <Step key={step.name} step={step} />,
          )}
        </ol>
        <button type="button" class="add" onClick={() => open({ kind: 'steps' })}>
          + Add a filter or a step
        </button>
        <Shortcuts />
      </div>
      <div class="heading">
        <h2>As a chain</h2>
        {navigator.clipboard && (
          <button type="button" class="plain" onClick={copy}>
            {isCopied ? 'Copied' : 'Copy'}
          </button>
        )}
      </div>
      <textarea readOnly aria-label="The steps as a chain" value={state.chain} />
    </aside>
  );
}

function Tools({ step, label }: { step: StepState; label: string }): JSX.Element {
  const { open, attempt } = useWorkbench();
  const { name, use, args, inputs } = step;
  return (
    <span class="tools">
      <button
        type="button"
        class="plain"
        aria-label={`Change ${label}`}
        title="Change"
        onClick={() => open({ kind: 'form', name, use, args, inputs })}
      >
        ✎
      </button>
      <button
        type="button"
        class="plain"
        aria-label={`Remove ${label}`}
        title="Remove"
        onClick={() => attempt({ op: 'remove', name })}
      >
        ✕
      </button>
    </span>
  );
}

function Status({ step: { status, share, error, isCancelled } }: { step: StepState }): JSX.Element | null {
  if (status === 'running') return <progress value={share} aria-label="Progress" />;
  return error ? <span class="chip bad">✗ {isCancelled ? 'cancelled' : 'failed'}</span> : null;
}

function Step({ step }: { step: StepState }): JSX.Element {
  const { state, shown, show } = useWorkbench();
  const objects = Object.keys(step.outputs).map((port) => ({ step: step.name, port }));
  return (
    <li class={`step is-${step.status ?? 'idle'}`}>
      <div class="objects">
        {objects.map((object) => (
          <button
            key={object.port}
            type="button"
            aria-current={shown?.object.step === object.step && shown.object.port === object.port}
            onClick={() => show({ object })}
          >
            <strong>{nameOf(state, object)}</strong>
            <span>
              {[object === objects[0] && step.sentence, step.extents[object.port], step.isSaved && `from ${step.from}`]
                .filter(Boolean)
                .join(' · ')}
            </span>
          </button>
        ))}
        <Status step={step} />
      </div>
      <Tools step={step} label={nameOf(state, objects[0])} />
    </li>
  );
}

function Filter({ step }: { step: StepState }): JSX.Element {
  const { attempt } = useWorkbench();
  const [effect] = Object.values(step.extents);
  return (
    <li class={`filter ${step.isOff ? 'off' : ''}`}>
      <label title={step.text}>
        <input
          type="checkbox"
          checked={!step.isOff}
          onChange={() => attempt({ op: 'switch', name: step.name, isOff: !step.isOff })}
        />
        <span>
          <strong>{step.sentence}</strong>
          {!step.isOff && effect && ` · ${effect}`}
          <Status step={step} />
        </span>
      </label>
      <Tools step={step} label={step.sentence} />
    </li>
  );
}
