import type { JSX } from 'preact';
import { valueText } from './typed-text.js';

/** The items of a list. Each can be removed, or moved before its neighbour. */
export function Chips({
  items,
  onChange,
}: {
  items: readonly unknown[];
  onChange(items: unknown[] | undefined): void;
}): JSX.Element {
  return (
    <div class="items">
      {items.map((item, index) => (
        <span key={`${index} ${item}`} class="chip">
          {index > 0 && (
            <button
              type="button"
              class="plain"
              title="Move earlier"
              aria-label={`Move ${valueText(item)} earlier`}
              onClick={() => onChange(items.toSpliced(index - 1, 2, item, items[index - 1]))}
            >
              ‹
            </button>
          )}
          {valueText(item)}
          <button
            type="button"
            class="plain"
            aria-label={`Remove ${valueText(item)}`}
            onClick={() => onChange(items.length > 1 ? items.toSpliced(index, 1) : undefined)}
          >
            ✕
          </button>
        </span>
      ))}
    </div>
  );
}
