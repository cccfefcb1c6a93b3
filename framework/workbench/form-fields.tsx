// A step's parameters, laid out by their hints: a page for each group, pickers, and a folded "More".
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Picker } from '../../sdk/plugin/form-hints.js';
import type { Args, Distribution, Form, FormRequest } from '../session/protocol.js';
import { Field, type FieldProps } from './field.js';
import { Histogram } from './histogram.js';
import { Ticks } from './ticks.js';
import { useAnswer } from './use-answer.js';

interface FormFieldsProps {
  readonly form: Form;
  readonly draft: FormRequest & { readonly args: Args };
  readonly group?: string;
  change(name: string, value: unknown): void;
}

const MORE = 'More';

export function FormFields({ form, draft, group: asked, change }: FormFieldsProps): JSX.Element {
  const { properties, required } = form.params;
  const namesIn = (group?: string): string[] =>
    Object.keys(properties).filter((name) => properties[name].group === group);
  const isUsed = (group: string): boolean => namesIn(group).some((name) => draft.args[name] !== undefined);
  const groups = [
    ...new Set(
      Object.values(properties).flatMap(({ group }) => (typeof group === 'string' && group !== MORE ? group : [])),
    ),
  ];
  const [page, setPage] = useState(asked ?? groups.find(isUsed) ?? groups[0]);
  const [startsOpen] = useState(isUsed(MORE) && draft.use !== 'read');

  function fieldsOf(group?: string): JSX.Element {
    return (
      <div key={group} class="fields">
        {namesIn(group).map((name) => {
          const field: FieldProps = {
            ...{ name, schema: properties[name], value: draft.args[name], isRequired: required.includes(name) },
            ...{
              detected: form.preview?.detected[name],
              suggestions: form.suggestions[name],
              onChange: (value) => change(name, value),
            },
          };
          return field.schema.picker ? (
            <PickedField key={name} {...{ field, draft, change }} />
          ) : (
            <Field key={name} {...field} />
          );
        })}
      </div>
    );
  }

  return (
    <>
      {groups.length > 1 && (
        <div class="views pages" role="tablist" aria-label="Kinds of conditions">
          {groups.map((group) => (
            <button key={group} type="button" role="tab" aria-selected={group === page} onClick={() => setPage(group)}>
              {group}
              {isUsed(group) && (
                <span role="img" aria-label="is set">
                  {' '}
                  ●
                </span>
              )}
            </button>
          ))}
        </div>
      )}
      {groups.length > 0 && <div class="form-page">{fieldsOf(page)}</div>}
      {fieldsOf(undefined)}
      {namesIn(MORE).length > 0 && (
        <details open={startsOpen}>
          <summary>{MORE}</summary>
          {fieldsOf(MORE)}
        </details>
      )}
    </>
  );
}

function PickedField({
  field,
  draft,
  change,
}: Pick<FormFieldsProps, 'draft' | 'change'> & { field: FieldProps }): JSX.Element {
  const { name, schema, value, onChange } = field;
  const { uses = [], until, isOrdered = false } = schema.picker as Picker;
  const args = Object.fromEntries(uses.map((each) => [each, draft.args[each]]));
  const { answer, error } = useAnswer<Distribution>('distribution', { ...draft, args, param: name });
  if (!answer && !error) return <progress class="wide" aria-label="Counting" />;
  if (error || !answer?.rows.length) return <Field {...field} suggestions={error ? field.suggestions : undefined} />;
  if ('value' in answer.rows[0]) {
    const items = Array.isArray(value) ? value : [];
    return (
      <div class={Array.isArray(answer.rows[0].value) ? 'wide' : 'half'}>
        <Field {...field}>
          {(id) => <Ticks {...{ id, items, onChange }} distribution={answer} isOrdered={isOrdered} />}
        </Field>
      </div>
    );
  }
  function choose(from: unknown, to: unknown): void {
    if (until) change(name, from);
    change(until ?? name, to);
  }
  return (
    <>
      <Histogram
        distribution={answer}
        from={until && value}
        to={draft.args[until ?? name]}
        isFromFirst={!until}
        onChange={choose}
      />
      <Field {...field} />
    </>
  );
}
