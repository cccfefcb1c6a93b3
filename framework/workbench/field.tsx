// One parameter's control, from its schema.
import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { parseJson } from '../files/json.js';
import type { Schema } from '../registry/declaration.js';
import { allowedValues } from '../registry/schema-text.js';
import type { Args } from '../session/protocol.js';
import { spaced } from './names.js';

interface FieldProps {
  readonly name: string;
  readonly schema: Schema;
  readonly value: unknown;
  readonly suggestions?: readonly string[];
  /** What holds if it is left empty. */
  readonly detected?: unknown;
  readonly isRequired?: boolean;
  onChange(value: unknown): void;
}

type ControlProps = FieldProps & { readonly id: string };

const MOST_SEGMENTS = 3;

/** An empty value leaves the parameter out. */
export function withValue(args: Args, name: string, value: unknown): Args {
  const { [name]: _, ...others } = args;
  return value === undefined ? others : { ...args, [name]: value };
}

/** Typed text as what the schema asks for. Text that is not stays text, for the server to explain. */
function typedValue(text: string, schema: Schema): unknown {
  if (text.trim() === '') return undefined;
  if (schema.type === 'string') return text;
  const isNumber = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim());
  return isNumber ? Number(text) : (parseJson(text) ?? text);
}

const textOf = (value: unknown): string =>
  value === undefined || value === null ? '' : typeof value === 'object' ? JSON.stringify(value) : String(value);

export function Field(props: FieldProps): JSX.Element {
  const { name, schema, value, isRequired, onChange } = props;
  const id = useId();
  const label = `${typeof schema.title === 'string' ? schema.title : spaced(name)}${isRequired ? ' *' : ''}`;
  const help = schema.description && (
    <p class="help" id={`${id}-help`}>
      {schema.description}
    </p>
  );
  if (schema.type === 'boolean') {
    return (
      <div class="field">
        <label class="switch">
          <input
            type="checkbox"
            checked={Boolean(value ?? schema.default)}
            onChange={({ currentTarget }) => onChange(currentTarget.checked)}
          />
          {label}
        </label>
        {help}
      </div>
    );
  }
  const isRange = Number(schema.maximum) - Number(schema.minimum) <= 100;
  const Control = allowedValues(schema) ? Choice : isRange ? Slider : schema.type === 'array' ? List : Text;
  return (
    <div class="field">
      <label for={id} id={`${id}-label`}>
        {label}
      </label>
      <Control {...props} id={id} />
      {help}
    </div>
  );
}

function Choice({ id, schema, value = schema.default, onChange }: ControlProps): JSX.Element {
  const options = allowedValues(schema) ?? [];
  if (options.length <= MOST_SEGMENTS && options.join('').length < 24 && schema.default !== undefined) {
    return (
      <div class="segments" role="radiogroup" aria-labelledby={`${id}-label`}>
        {options.map((option) => (
          <label key={option}>
            <input type="radio" name={id} checked={option === value} onChange={() => onChange(option)} />
            {spaced(String(option))}
          </label>
        ))}
      </div>
    );
  }
  return (
    <select
      id={id}
      value={options.indexOf(value)}
      onChange={({ currentTarget }) => onChange(options[Number(currentTarget.value)])}
    >
      {schema.default === undefined && <option value={-1}>–</option>}
      {options.map((option, index) => (
        <option key={option} value={index}>
          {String(option)}
        </option>
      ))}
    </select>
  );
}

function Slider({ id, schema, value = schema.default, onChange }: ControlProps): JSX.Element {
  const [min, max] = [Number(schema.minimum), Number(schema.maximum)];
  const step = schema.type === 'integer' ? 1 : 10 ** Math.floor(Math.log10((max - min) / 100 || 1));
  return (
    <div class="slider">
      <input
        id={id}
        type="range"
        {...{ min, max, step }}
        value={Number(value ?? min)}
        onInput={({ currentTarget }) => onChange(Number(currentTarget.value))}
      />
      <input
        inputMode="decimal"
        aria-labelledby={`${id}-label`}
        placeholder="–"
        value={textOf(value)}
        onChange={({ currentTarget }) => onChange(typedValue(currentTarget.value, schema))}
      />
      {schema.unit === 'percent' && '%'}
    </div>
  );
}

function Suggestions({ id, suggestions = [] }: ControlProps): JSX.Element {
  return (
    <datalist id={`${id}-list`}>
      {suggestions.map((each) => (
        <option key={each} value={each} />
      ))}
    </datalist>
  );
}

function Text(props: ControlProps): JSX.Element {
  const { id, schema, value, detected, suggestions = [], onChange } = props;
  const hint = textOf(detected ?? schema.default) || (schema.unit === 'seconds' ? 'such as 4h or 30d' : '');
  return (
    <>
      <input
        id={id}
        list={suggestions.length > 0 ? `${id}-list` : undefined}
        autoComplete="off"
        placeholder={hint}
        // A redraw of the page must leave half-typed text alone.
        ref={(input) =>
          void (input && document.activeElement !== input && Object.assign(input, { value: textOf(value) }))
        }
        onChange={({ currentTarget }) => onChange(typedValue(currentTarget.value, schema))}
      />
      <Suggestions {...props} />
    </>
  );
}

function List(props: ControlProps): JSX.Element {
  const { id, schema, value = schema.default, suggestions = [], onChange } = props;
  const items = Array.isArray(value) ? value : [];
  function add(input: HTMLInputElement): void {
    const item = typedValue(input.value, ([schema.items ?? {}].flat()[0] ?? {}) as Schema);
    input.value = '';
    if (item !== undefined) onChange([...items, item]);
  }
  function onKeyDown(event: KeyboardEvent): void {
    const input = event.currentTarget as HTMLInputElement;
    if (event.key !== 'Enter' || input.value === '') return;
    event.preventDefault();
    add(input);
  }
  return (
    <div class="items">
      {items.map((item, index) => (
        <span key={`${index} ${item}`} class="chip">
          {textOf(item)}
          <button
            type="button"
            class="plain"
            aria-label={`Remove ${textOf(item)}`}
            onClick={() => onChange(items.length > 1 ? items.toSpliced(index, 1) : undefined)}
          >
            ✕
          </button>
        </span>
      ))}
      <input
        id={id}
        list={suggestions.length > 0 ? `${id}-list` : undefined}
        autoComplete="off"
        placeholder={suggestions.length > 0 ? 'Choose or type…' : 'Type, then Enter'}
        onChange={({ currentTarget }) => add(currentTarget)}
        onKeyDown={onKeyDown}
      />
      <Suggestions {...props} />
    </div>
  );
}
