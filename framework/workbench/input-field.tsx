import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { refKey } from '../document/document.js';
import { spaced } from '../document/sentence.js';
import type { Form, Ref } from '../session/protocol.js';
import { useWorkbench } from './context.js';
import { inputName } from './names.js';

type InputFieldProps = Form['inputs'][number] & { onChange(object: Ref | null): void; onFile(file: string): void };

/** Which object a step takes. It is shown even if there is no choice, so that no result has an input that its user did not see. */
export function InputField({
  port,
  options,
  chosen,
  isOptional,
  files,
  maker,
  onChange,
  onFile,
}: InputFieldProps): JSX.Element {
  const { state, open } = useWorkbench();
  const id = useId();
  const index = options.findIndex((object) => chosen && refKey(object) === refKey(chosen));
  const choose = (at: number): void =>
    at < options.length ? onChange(options[at] ?? null) : onFile(files[at - options.length]);
  return (
    <div class="field">
      <label for={id}>{spaced(port)}</label>
      <select id={id} value={index} onChange={({ currentTarget }) => choose(Number(currentTarget.value))}>
        {(isOptional || index < 0) && (
          <option value={-1}>
            {isOptional ? 'None' : options.length + files.length > 0 ? 'Choose one…' : 'Nothing fits yet'}
          </option>
        )}
        {options.map((object, at) => (
          <option key={at} value={at}>
            {inputName(state, object)}
          </option>
        ))}
        {files.length > 0 && (
          <optgroup label="Open a file">
            {files.map((file, at) => (
              <option key={file} value={options.length + at}>
                {file}
              </option>
            ))}
          </optgroup>
        )}
      </select>
      {maker && (
        <button type="button" class="link" onClick={() => open({ kind: 'form', use: maker.use })}>
          Or first: {maker.title}
        </button>
      )}
    </div>
  );
}
