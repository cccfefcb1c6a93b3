import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Picker } from '../../sdk/plugin/form-hints.js';
import { sceneHtml } from '../renderer/components.js';
import type { Args, Form, FormRequest, Seen } from '../session/protocol.js';
import { textOf } from './api.js';
import { useWorkbench } from './context.js';
import { Dialog } from './dialog.js';
import { isSlider, withValue } from './field.js';
import { FormFields } from './form-fields.js';
import { InputField } from './input-field.js';
import { useAnswer } from './use-answer.js';

/** A required switch or slider shows a value before it is touched, and that is then the one meant. */
function shownValues({ params: { properties, required } }: Form): Args {
  const shown = required.map((name) => [
    name,
    properties[name].type === 'boolean' ? false : isSlider(properties[name]) ? properties[name].minimum : undefined,
  ]);
  return Object.fromEntries(shown.filter(([, value]) => value !== undefined));
}

/** Once a histogram's bound is set, by a drag or by hand, the step must keep what its bars count. */
function withImplied(args: Args, changed: string, form?: Form): Args {
  let result = args;
  for (const [name, schema] of Object.entries(form?.params.properties ?? {})) {
    const { until = name, implies = {} } = (schema.picker ?? {}) as Partial<Picker>;
    const isBounded = (args[name] ?? args[until]) !== undefined;
    if (changed === name || changed === until)
      for (const [key, value] of Object.entries(implies))
        result = withValue(result, key, isBounded ? (args[key] ?? value) : undefined);
  }
  return result;
}

/** Adds a step, or changes one. The form comes from the plugin's schema, and its choices from its inputs. */
export function StepForm({
  wanted: { use, name, wants, ...given },
  group,
}: {
  wanted: FormRequest;
  group?: string;
}): JSX.Element {
  const { state, shown, edit, open } = useWorkbench();
  // It is about the steps as they were when it opened, whatever another tab does meanwhile.
  const [on] = useState(shown?.object);
  const seen = useRef<Seen>(state);
  const [args, setArgs] = useState<Args>(given.args ?? {});
  const [inputs, setInputs] = useState(given.inputs ?? {});
  const [apart, setApart] = useState(false);
  const [failure, setFailure] = useState<string>();
  // A field's last change and the click that submits can come before a redraw.
  const latest = useRef(args);
  const change = (key: string, value: unknown): void => {
    latest.current = withImplied(withValue(latest.current, key, value), key, form);
    setArgs(latest.current);
    setFailure(undefined);
  };
  /** A file that is being opened for an input. */
  const opening = useRef<Promise<FormRequest['inputs']>>(undefined);
  const fail = (error: unknown): void => setFailure(textOf(error));

  const draft = { use, name, args, inputs, on, wants };
  const { answer: form, error } = useAnswer<Form>('form', draft);
  const isSet = Object.keys(args).some((key) => !form?.params.properties[key]?.negates);
  const effect = useAnswer<{ text?: string }>('effect', form?.hasEffect && isSet ? draft : undefined);

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    // A box gives up its text when it loses the focus.
    const box = document.activeElement as HTMLElement | null;
    box?.blur();
    box?.focus();
    const step = {
      args: { ...(form && shownValues(form)), ...latest.current },
      inputs: { ...inputs, ...(await opening.current) },
    };
    edit(name ? { op: 'change', name, ...step } : { op: 'add', use, apart, on, wants, ...step }, seen.current).then(
      () => open(undefined),
      fail,
    );
  }

  function takeFile(port: string, file: string): void {
    opening.current = edit({ op: 'open', file }, seen.current, true)
      .then(
        ({ state: next, turn }) => {
          seen.current = next;
          setInputs((old) => ({ ...old, [port]: turn?.object ?? null }));
          return { [port]: turn?.object ?? null };
        },
        (error) => void fail(error),
      )
      .finally(() => Object.assign(opening, { current: undefined }));
  }

  const strangers =
    form && !form.problem ? Object.keys(args).filter((key) => !Object.hasOwn(form.params.properties, key)) : [];
  const isWide = use === 'read' || Object.values(form?.params.properties ?? {}).some(({ picker }) => picker);
  return (
    <Dialog title={use === 'read' ? `Read ${args.file}` : (form?.title ?? use)} isWide={isWide}>
      <form class="form" onSubmit={submit}>
        <div class="body">
          {!form && !error && <progress aria-label="Loading" />}
          {form && !form.preview && (
            <p class="caption">
              {form.summary} {form.description}
            </p>
          )}
          {form?.preview && (
            <div class="preview" dangerouslySetInnerHTML={{ __html: sceneHtml(form.preview.blocks, 'preview') }} />
          )}
          {strangers.map((key) => (
            <p key={key} class="banner warning">
              This step has no parameter “{key}” any more.{' '}
              <button type="button" onClick={() => change(key, undefined)}>
                Drop {key}
              </button>
            </p>
          ))}
          <div class="fields inputs">
            {form?.inputs.map((input) => (
              <InputField
                key={input.port}
                {...input}
                // A step can take only what comes before it.
                {...(name && { files: [], maker: undefined })}
                onChange={(object) => setInputs({ ...inputs, [input.port]: object })}
                onFile={(file) => takeFile(input.port, file)}
              />
            ))}
          </div>
          {form && <FormFields {...{ form, draft, group, change }} />}
        </div>
        <p class="prose bad" role="alert">
          {failure ?? error ?? form?.problem}
        </p>
        <div class="choices end">
          <p class={`effect ${effect.isStale ? 'stale' : ''}`} role="status">
            {effect.error?.replace(`${use}: `, '') ??
              (effect.answer?.text && <strong>Keeps {effect.answer.text}</strong>)}
          </p>
          {form?.canFilter && (
            <label class="switch">
              <input type="checkbox" checked={apart} onChange={() => setApart(!apart)} />
              Keep the result apart, as a new object
            </label>
          )}
          <button type="button" onClick={() => open(undefined)}>
            Cancel
          </button>
          {/* If the press took the focus, a box would become a chip, and the button would move from under the pointer. */}
          <button type="submit" class="primary" onMouseDown={(event) => event.preventDefault()}>
            {use === 'read' ? 'Read' : name || form?.canFilter ? 'Apply' : 'Run'}
          </button>
        </div>
      </form>
    </Dialog>
  );
}
