// One parameter's control, from its schema.
import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';
import { spaced } from '../document/sentence.js';
import type { Schema } from '../registry/declaration.js';
import { allowedValues } from '../registry/schema-text.js';
import type { Args } from '../session/protocol.js';
import { Chips } from './chips.js';
import { TextBox } from './text-box.js';
import { typedValue, valueText } from './typed-text.js';

export interface FieldProps {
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

const MAX_SEGMENTS = 3;

/** An empty value leaves the parameter out. */
export function withValue(args: Args, name: string, value: unknown): Args {
  const { [name]: _, ...others } = args;
  return value === undefined ? others : { ...args, [name]: value };
}

export const isSlider = (schema: Schema): boolean =>
  !allowedValues(schema) && Number(schema.maximum) - Number(schema.minimum) <= 100;

/** `children` take the place of the usual control. */
export function Field({
  children,
  ...props
}: FieldProps & { children?: (id: string) => ComponentChildren }): JSX.Element {
  const { name, schema, value, isRequired, onChange } = props;
  const id = useId();
  const label = typeof schema.title === 'string' ? schema.title : spaced(name);
  const help = schema.description && !schema.negates && <p class="help">{schema.description}</p>;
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
  const Control = allowedValues(schema) ? Choice : isSlider(schema) ? Slider : schema.type === 'array' ? List : Text;
  return (
    <div class="field">
      <label for={id} id={`${id}-label`}>
        {isRequired ? `${label} *` : label}
      </label>
      {children ? children(id) : <Control {...props} id={id} />}
      {help}
    </div>
  );
}

function Choice({ id, schema, value = schema.default, onChange }: ControlProps): JSX.Element {
  const options = allowedValues(schema) ?? [];
  if (options.length <= MAX_SEGMENTS && options.join('').length < 24 && schema.default !== undefined) {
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
        value={valueText(value)}
        onChange={({ currentTarget }) => onChange(typedValue(currentTarget.value, schema))}
      />
      {schema.unit === 'percent' && '%'}
    </div>
  );
}

function Text({ id, schema, value, detected, suggestions, onChange }: ControlProps): JSX.Element {
  if (schema.calendar && /^(\d{4}-\d\d-\d\d)?$/.test(valueText(value)))
    return (
      <input
        id={id}
        type="date"
        value={valueText(value)}
        onChange={({ currentTarget }) => onChange(currentTarget.value || undefined)}
      />
    );
  const hint = valueText(detected ?? schema.default, schema) || (schema.unit === 'seconds' ? 'such as 4h or 30d' : '');
  return (
    <TextBox
      {...{ id, hint, suggestions }}
      text={valueText(value, schema)}
      onText={(text) => onChange(typedValue(text, schema))}
    />
  );
}

function List({ id, schema, value = schema.default, suggestions, onChange }: ControlProps): JSX.Element {
  const items = Array.isArray(value) ? value : [];
  const itemSchema = ([schema.items ?? {}].flat()[0] ?? {}) as Schema;
  function add(text: string): void {
    const item = typedValue(text, itemSchema);
    if (item !== undefined) onChange([...items, item]);
  }
  const offered = allowedValues(itemSchema)?.map(String) ?? suggestions;
  return (
    <>
      <TextBox id={id} hint={offered?.length ? 'Add…' : 'Type, then Enter'} suggestions={offered} onText={add} />
      <Chips items={items} onChange={onChange} />
    </>
  );
}
