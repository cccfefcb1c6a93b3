import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { keepTyped } from './typed-text.js';

interface TextBoxProps {
  readonly id: string;
  /** Without it, the box is emptied after each entry. */
  readonly text?: string;
  readonly hint: string;
  readonly suggestions?: readonly string[];
  onText(text: string): void;
}

/** More suggestions than this are easier to search than to scroll. */
const MAX_LISTED = 80;
const TYPE = 'type';

/** A list of the suggestions, whose last line lets the user type something else. */
export function TextBox({ id, text, hint, suggestions = [], onText }: TextBoxProps): JSX.Element {
  const [isTyping, setTyping] = useState(false);
  if (!isTyping && suggestions.length > 0 && suggestions.length <= MAX_LISTED) {
    const options = text && !suggestions.includes(text) ? [text, ...suggestions] : suggestions;
    const choose = (select: HTMLSelectElement): void => {
      if (select.value === TYPE) {
        setTyping(true);
        setTimeout(() => document.getElementById(id)?.focus());
      } else onText(options[Number(select.value)] ?? '');
      if (text === undefined) select.value = '-1';
    };
    return (
      <select
        id={id}
        class={text ? '' : 'unset'}
        value={options.indexOf(text ?? '')}
        onChange={({ currentTarget }) => choose(currentTarget)}
      >
        <option value={-1}>{hint || '–'}</option>
        {options.map((option, index) => (
          <option key={option} value={index}>
            {option}
          </option>
        ))}
        <option value={TYPE}>Type another…</option>
      </select>
    );
  }
  function take(input: HTMLInputElement): void {
    const typed = input.value;
    if (text === undefined) input.value = '';
    onText(typed);
  }
  function onKeyDown(event: KeyboardEvent): void {
    const input = event.currentTarget as HTMLInputElement;
    if (event.key !== 'Enter' || text !== undefined || input.value === '') return;
    event.preventDefault();
    take(input);
  }
  return (
    <>
      <input
        id={id}
        list={suggestions.length > 0 ? `${id}-list` : undefined}
        autoComplete="off"
        placeholder={hint}
        ref={text === undefined ? undefined : keepTyped(text)}
        onChange={({ currentTarget }) => take(currentTarget)}
        onKeyDown={onKeyDown}
      />
      <datalist id={`${id}-list`}>
        {suggestions.map((each) => (
          <option key={each} value={each} />
        ))}
      </datalist>
    </>
  );
}
