import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { sceneHtml } from '../renderer/components.js';
import type { Args, Form, FormRequest, Ref } from '../session/protocol.js';
import { ask, textOf } from './api.js';
import { useWorkbench } from './context.js';
import { Dialog } from './dialog.js';
import { Field, withValue } from './field.js';
import { nameOf, spaced } from './names.js';

/** Adds a step, or changes one. The form comes from the plugin's schema, and its choices from its inputs. */
export function StepForm({ wanted: { use, name, ...given } }: { wanted: FormRequest }): JSX.Element {
  const { state, shown, edit, open } = useWorkbench();
  // It is about the steps as they were when it opened, whatever another tab does meanwhile.
  const [{ seen, on }] = useState({ seen: state, on: shown?.object });
  const [args, setArgs] = useState<Args>(given.args ?? {});
  const [inputs, setInputs] = useState(given.inputs ?? {});
  const [apart, setApart] = useState(false);
  const [form, setForm] = useState<Form>();
  const [error, setError] = useState('');
  // A field's last change and the click that submits can come before a redraw.
  const latest = useRef(args);
  const change = (key: string, value: unknown): void => {
    latest.current = withValue(latest.current, key, value);
    setArgs(latest.current);
  };

  useEffect(() => {
    let isWanted = true;
    ask<Form>('form', { use, name, args, inputs, on }).then(
      (next) => isWanted && setForm(next),
      (failure) => isWanted && setError(textOf(failure)),
    );
    return () => {
      isWanted = false;
    };
  }, [args, inputs]);

  function submit(event: Event): void {
    event.preventDefault();
    const step = { args: latest.current, inputs };
    edit(name ? { op: 'change', name, ...step } : { op: 'add', use, apart, on, ...step }, seen).then(
      () => open(undefined),
      (failure) => setError(textOf(failure)),
    );
  }

  const { preview, params } = form ?? {};
  return (
    <Dialog title={use === 'read' ? `Read ${args.file}` : use} isWide={use === 'read'}>
      <form class="form" onSubmit={submit}>
        <div class="body">
          {!form && !error && <progress aria-label="Loading" />}
          {form && !preview && (
            <p class="caption">
              {form.title && <strong>{form.title}. </strong>}
              {form.summary} {form.description}
            </p>
          )}
          {preview && (
            <div class="preview" dangerouslySetInnerHTML={{ __html: sceneHtml(preview.blocks, 'preview') }} />
          )}
          <div class="fields">
            {form?.inputs
              .filter(({ options, isOptional }) => options.length !== 1 || isOptional)
              .map((input) => (
                <Input
                  key={input.port}
                  {...input}
                  onChange={(object) => setInputs({ ...inputs, [input.port]: object })}
                />
              ))}
            {Object.entries(params?.properties ?? {}).map(([key, schema]) => (
              <Field
                key={key}
                name={key}
                schema={schema}
                value={args[key]}
                detected={preview?.detected[key]}
                suggestions={form?.suggestions[key]}
                isRequired={params?.required.includes(key)}
                onChange={(value) => change(key, value)}
              />
            ))}
          </div>
        </div>
        <p class="prose bad" role="alert">
          {error}
        </p>
        <div class="choices end">
          {form?.canFilter && (
            <label class="switch">
              <input type="checkbox" checked={apart} onChange={() => setApart(!apart)} />
              Keep the result apart, as a new object
            </label>
          )}
          <span class="gap" />
          <button type="button" onClick={() => open(undefined)}>
            Cancel
          </button>
          <button type="submit" class="primary">
            {use === 'read' ? 'Read' : name ? 'Apply' : 'Run'}
          </button>
        </div>
      </form>
    </Dialog>
  );
}

function Input({
  port,
  options,
  chosen,
  isOptional,
  onChange,
}: Form['inputs'][number] & { onChange(object: Ref | null): void }): JSX.Element {
  const { state } = useWorkbench();
  const index = options.findIndex(({ step, port }) => step === chosen?.step && port === chosen.port);
  return (
    <label class="field">
      {spaced(port)}
      <select value={index} onChange={({ currentTarget }) => onChange(options[Number(currentTarget.value)] ?? null)}>
        {(isOptional || index < 0) && <option value={-1}>{isOptional ? 'None' : 'Nothing fits yet'}</option>}
        {options.map((object, at) => (
          <option key={at} value={at}>
            {nameOf(state, object)}
          </option>
        ))}
      </select>
    </label>
  );
}
