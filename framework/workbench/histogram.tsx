import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatValue } from '../../sdk/view/format.js';
import type { Distribution } from '../session/protocol.js';

interface HistogramProps {
  readonly distribution: Distribution;
  readonly from?: unknown;
  readonly to?: unknown;
  /** Whether the choice always begins at the first bar. */
  readonly isFromFirst: boolean;
  onChange(from: unknown, to: unknown): void;
}

/** Bars to drag over. The boxes below it set the same bounds from the keyboard. */
export function Histogram({
  distribution: { rows, caption, format },
  from,
  to,
  isFromFirst,
  onChange,
}: HistogramProps): JSX.Element {
  const [drag, setDrag] = useState<{ first: number; last: number }>();
  const most = Math.max(1, ...rows.map(({ count }) => count));
  const text = (bound: unknown): string => formatValue(bound, format);
  const barAt = ({ clientX, currentTarget }: PointerEvent): number => {
    const { left, width } = (currentTarget as HTMLElement).getBoundingClientRect();
    return Math.max(0, Math.min(rows.length - 1, Math.floor(((clientX - left) / width) * rows.length)));
  };
  const dragged = drag && [
    isFromFirst ? 0 : Math.min(drag.first, drag.last),
    isFromFirst ? drag.last : Math.max(drag.first, drag.last),
  ];
  const isInOrder = (a: unknown, b: unknown): boolean => typeof a !== typeof b || (a as number) <= (b as number);
  const isChosen = (at: number): boolean =>
    dragged ? at >= dragged[0] && at <= dragged[1] : isInOrder(from, rows[at].from) && isInOrder(rows[at].to, to);
  function start(event: PointerEvent): void {
    (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
    setDrag({ first: barAt(event), last: barAt(event) });
  }
  function end(): void {
    // A choice that reaches an end of the data stays open there, so it holds for later data too.
    const isOpen = (at: number, edge: number): boolean => at === edge && !isFromFirst && rows.length > 1;
    if (dragged)
      onChange(
        isOpen(dragged[0], 0) ? undefined : rows[dragged[0]].from,
        isOpen(dragged[1], rows.length - 1) ? undefined : rows[dragged[1]].to,
      );
    setDrag(undefined);
  }
  return (
    <figure class="histogram">
      <figcaption class="help">
        {caption}. The highest bar has {formatValue(most)}. Drag over the bars to choose.
      </figcaption>
      <div
        class="columns"
        role="img"
        aria-label={caption}
        onPointerDown={start}
        onPointerMove={(event) => drag && setDrag({ ...drag, last: barAt(event) })}
        onPointerUp={end}
      >
        {rows.map((row, at) => (
          <div
            key={at}
            class={isChosen(at) ? 'chosen' : ''}
            title={`${text(row.from)}${row.from === row.to ? '' : ` to ${text(row.to)}`}: ${formatValue(row.count)}`}
          >
            <div style={{ height: row.count > 0 ? `max(2px, ${(row.count / most) * 100}%)` : 0 }} />
          </div>
        ))}
      </div>
      <p class="axis">
        {[0, 0.25, 0.5, 0.75].slice(0, rows.length < 4 ? 1 : 4).map((share) => (
          <span key={share} style={{ left: `${(Math.floor(rows.length * share) / rows.length) * 100}%` }}>
            {text(rows[Math.floor(rows.length * share)].from)}
          </span>
        ))}
        <span>{text(rows[rows.length - 1].to)}</span>
      </p>
    </figure>
  );
}
