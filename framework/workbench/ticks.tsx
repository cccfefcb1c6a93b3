import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatValue } from '../../sdk/view/format.js';
import type { Distribution } from '../session/protocol.js';
import { Chips } from './chips.js';

interface TicksProps {
  readonly id: string;
  readonly distribution: Distribution;
  readonly items: readonly unknown[];
  /** In an ordered list, a click adds an item even if it is there. */
  readonly isOrdered: boolean;
  onChange(items: readonly unknown[] | undefined): void;
}

/** Values with their counts, to tick. A value that is itself a list is the whole choice. */
export function Ticks({ id, distribution: { rows, caption }, items, isOrdered, onChange }: TicksProps): JSX.Element {
  const [query, setQuery] = useState('');
  const labelOf = (value: unknown): string => formatValue(value, 'sequence');
  const most = Math.max(1, ...rows.map(({ count }) => count));
  const areWhole = Array.isArray(rows[0]?.value);
  const isTicked = (value: unknown): boolean =>
    areWhole ? JSON.stringify(value) === JSON.stringify(items) : items.includes(value);
  function toggle(value: unknown): void {
    const rest = areWhole ? [] : items.filter((item) => item !== value);
    const next =
      isTicked(value) && (areWhole || !isOrdered) ? rest : areWhole ? (value as unknown[]) : [...items, value];
    onChange(next.length > 0 ? next : undefined);
  }
  const matching = rows.filter(({ value }) => labelOf(value).toLowerCase().includes(query.toLowerCase()));
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || query === '') return;
    event.preventDefault();
    // The list may be cut, so what is typed can be a value that it lacks.
    if (matching.length > 0 || !areWhole)
      toggle((matching.find(({ value }) => value === query) ?? matching[0])?.value ?? query);
    setQuery('');
  }
  return (
    <>
      <input
        id={id}
        type="search"
        placeholder="Search, then Enter"
        value={query}
        onInput={({ currentTarget }) => setQuery(currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      <fieldset class="ticks" aria-labelledby={`${id}-label`}>
        {matching.map(({ value, count }) => {
          const [key, style] = [JSON.stringify(value), { '--share': `${(count / most) * 100}%` }];
          const text = (
            <>
              <span title={labelOf(value)}>{labelOf(value)}</span>
              <span>{formatValue(count)}</span>
            </>
          );
          return isOrdered && !areWhole ? (
            <button key={key} type="button" style={style} onClick={() => toggle(value)}>
              +{text}
            </button>
          ) : (
            <label key={key} style={style}>
              <input type="checkbox" checked={isTicked(value)} onChange={() => toggle(value)} />
              {text}
            </label>
          );
        })}
      </fieldset>
      <p class="help">{caption}.</p>
      {!areWhole && <Chips items={items} onChange={onChange} />}
    </>
  );
}
