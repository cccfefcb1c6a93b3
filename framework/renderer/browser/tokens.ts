import { formatValue } from '../../../sdk/view/format.js';
import type { DrawingData } from '../scene.js';
import { find } from './dom.js';

const PLAY_MS = 45_000;
const MOST_DOTS = 1500;
const SAMPLES = 40;

/** Moves a dot along an edge for each token, with a button to pause and a slider for the time. */
export function playTokens(drawing: HTMLElement, tokens: NonNullable<DrawingData['tokens']>): void {
  const [button, slider] = [find(drawing, '.player button'), find<HTMLInputElement>(drawing, '.player input')];
  const first = tokens.reduce((least, [, from]) => Math.min(least, from), Number.POSITIVE_INFINITY);
  const span = tokens.reduce((most, [, , to]) => Math.max(most, to - first), 1);
  const dots = document.createElementNS('http://www.w3.org/2000/svg', 'path');
  dots.classList.add('tokens');
  find(drawing, '.edge')?.parentElement?.append(dots);

  const courses = new Map<number, DOMPoint[]>();
  const courseOf = (edge: number): DOMPoint[] => {
    const path = courses.has(edge) ? null : drawing.querySelector<SVGPathElement>(`[data-edge="${edge}"] path`);
    const length = path?.getTotalLength() ?? 0;
    if (path)
      courses.set(
        edge,
        Array.from({ length: SAMPLES + 1 }, (_, at) => path.getPointAtLength((at * length) / SAMPLES)),
      );
    return courses.get(edge) ?? [];
  };

  function draw(share: number): void {
    const now = first + share * span;
    const moving = tokens.filter(([, from, to]) => from <= now && now < to).slice(0, MOST_DOTS);
    const marks = moving.map(([edge, from, to]) => {
      const place = ((now - from) / (to - from)) * SAMPLES;
      const [a, b] = courseOf(edge).slice(Math.floor(place));
      return b ? `M${a.x + (b.x - a.x) * (place % 1)} ${a.y + (b.y - a.y) * (place % 1)}h.01` : '';
    });
    dots.setAttribute('d', marks.join(''));
    slider.value = String(share);
    find(drawing, '.player output').textContent = formatValue(now, 'time').slice(0, 16);
  }

  let isPlaying = false;
  function play(wanted: boolean): void {
    isPlaying = wanted;
    button.textContent = wanted ? 'Pause' : 'Play';
  }
  let last = performance.now();
  function frame(time: number): void {
    if (isPlaying) draw((Number(slider.value) + Math.max(0, time - last) / PLAY_MS) % 1);
    last = time;
    if (drawing.isConnected) requestAnimationFrame(frame);
  }
  button.onclick = () => play(!isPlaying);
  slider.oninput = () => draw(Number(slider.value));
  play(!matchMedia('(prefers-reduced-motion: reduce)').matches);
  draw(0);
  requestAnimationFrame(frame);
}
