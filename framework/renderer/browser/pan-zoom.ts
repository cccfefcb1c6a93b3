import { LEGIBLE_SCALE, MAX_HEIGHT } from '../../../sdk/view/canvas.js';
import { find } from './dom.js';
import type { Area } from './label-places.js';
import { tidyGrid } from './tidy-grid.js';

const USUAL_HEIGHT = 760;
const NATURAL_SCALE = 1.25;
const [SMALLEST_OPENING, OPENING_SCALE] = [0.55, 0.75];
/** At this scale the labels of a drawing on a grid are just over 11 pixels high. */
const GRID_SCALE = 0.79;
const ZOOM_STEP = 1.5;
const KEY_PAN: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [60, 0],
  ArrowRight: [-60, 0],
  ArrowUp: [0, 60],
  ArrowDown: [0, -60],
};

/** The point of the drawing at the canvas's centre, and pixels per unit. */
interface Viewpoint {
  readonly x: number;
  readonly y: number;
  readonly scale: number;
}

/** Where the reader left the last drawing. One with the same nodes, as after a slider has moved, opens there. */
let left: { drawing: string; view: Viewpoint } | undefined;

/** Pans and zooms a drawing by its `viewBox`, with the pointer, the buttons or the keys. */
export class PanZoom {
  /** Whether the last press moved, and so was no click. */
  private dragged = false;
  private readonly canvas: HTMLElement;
  private readonly svg: SVGSVGElement;
  private bounds: Area;
  /** The drawing, if it is on a grid and has not been measured yet. A hidden one has no sizes. */
  private unmeasured: SVGGElement | null;
  private readonly isGrid: boolean;
  private readonly identity: string;
  private view: Viewpoint = { x: 0, y: 0, scale: 1 };

  constructor(root: HTMLElement) {
    this.canvas = find(root, '.canvas');
    this.svg = find(this.canvas, 'svg');
    const { width, height } = this.svg.viewBox.baseVal;
    this.bounds = { x: 0, y: 0, width, height };
    this.unmeasured = this.svg.querySelector('.pinned');
    this.isGrid = this.unmeasured !== null;
    this.identity = [...this.svg.querySelectorAll('.node')]
      .map((node) => node.querySelector('text')?.textContent)
      .join();
    this.fit();
    new ResizeObserver(() => requestAnimationFrame(() => this.fit())).observe(this.canvas);
    const actions: Record<string, () => unknown> = {
      in: () => this.zoom(ZOOM_STEP),
      out: () => this.zoom(1 / ZOOM_STEP),
      fit: () => this.fit(true),
      full: () => (document.fullscreenElement ? document.exitFullscreen() : root.requestFullscreen()),
    };
    for (const button of root.querySelectorAll<HTMLElement>('[data-zoom]'))
      button.onclick = actions[button.dataset.zoom ?? ''];
    this.canvas.onkeydown = (event) => {
      const action = { '+': actions.in, '=': actions.in, '-': actions.out, 0: actions.fit }[event.key];
      if (event.ctrlKey || event.metaKey || !(action || KEY_PAN[event.key])) return;
      event.preventDefault();
      if (action) action();
      else this.pan(...KEY_PAN[event.key]);
    };
    this.canvas.onpointerdown = (event) => this.drag(event);
    this.canvas.addEventListener('click', (event) => this.dragged && event.stopPropagation(), { capture: true });
    this.canvas.ondblclick = (event) => this.zoom(ZOOM_STEP, event);
    this.canvas.addEventListener('wheel', (event) => this.wheel(event), { passive: false });
  }

  // A plain wheel must keep scrolling the page.
  private wheel(event: WheelEvent): void {
    const isZoom = event.ctrlKey || event.metaKey || document.fullscreenElement;
    if (!isZoom && !this.fillsWindow) return;
    event.preventDefault();
    if (isZoom) this.zoom(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 150), event);
    else this.pan(-event.deltaX, -event.deltaY);
  }

  private drag(start: PointerEvent): void {
    const pressed = new AbortController();
    let last = start;
    this.dragged = false;
    const move = (event: PointerEvent): void => {
      this.dragged ||= Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) > 4;
      this.pan(event.clientX - last.clientX, event.clientY - last.clientY);
      last = event;
    };
    addEventListener('pointermove', move, { signal: pressed.signal });
    for (const end of ['pointerup', 'pointercancel'])
      addEventListener(end, () => pressed.abort(), { signal: pressed.signal });
  }

  /** Whether the page's style gives the canvas its height, as the workbench does for a view that is one drawing. */
  private get fillsWindow(): boolean {
    return getComputedStyle(this.canvas).getPropertyValue('--fills') !== '';
  }

  private fit(isAsked = false): void {
    if (this.canvas.clientWidth === 0) return;
    if (this.unmeasured) this.bounds = tidyGrid(this.unmeasured, this.bounds);
    this.unmeasured = null;
    const { x: leftmost, y: top, width, height } = this.bounds;
    const across = Math.min(NATURAL_SCALE, this.canvas.clientWidth / width);
    const tallest = Math.min(MAX_HEIGHT, Math.max(USUAL_HEIGHT, height * LEGIBLE_SCALE));
    const lowest = Math.min(height * NATURAL_SCALE, 340);
    if (!this.fillsWindow)
      this.canvas.style.height = `${Math.round(Math.max(lowest, Math.min(tallest, height * across)))}px`;
    if (isAsked) left = undefined;
    if (this.fillsWindow && left?.drawing === this.identity) {
      this.show(left.view);
      return;
    }
    const whole = Math.min(across, this.canvas.clientHeight / height);
    // A long drawing that has the window to itself opens at its top, large enough to read.
    const readable = this.isGrid ? GRID_SCALE : Math.min(Math.max(across, SMALLEST_OPENING), OPENING_SCALE);
    const scale = this.fillsWindow && !isAsked ? Math.max(whole, readable) : whole;
    const half = Math.min(width, this.canvas.clientWidth / scale) / 2;
    const first = this.svg.querySelector<SVGGElement>('[data-node="0"]')?.getBBox().x ?? 0;
    const x = leftmost + Math.min(width - half, Math.max(half, first - leftmost));
    this.show({ x, y: top + Math.min(height, this.canvas.clientHeight / scale) / 2, scale }, false);
  }

  private pan(right: number, down: number): void {
    const { x, y, scale } = this.view;
    this.show({ x: x - right / scale, y: y - down / scale, scale });
  }

  /** The point under the pointer stays where it is. */
  private zoom(factor: number, pointer?: MouseEvent): void {
    const box = this.canvas.getBoundingClientRect();
    const [right, down] = pointer
      ? [pointer.clientX - box.x - box.width / 2, pointer.clientY - box.y - box.height / 2]
      : [0, 0];
    const scale = Math.max(0.01, Math.min(8, this.view.scale * factor));
    const shift = 1 / this.view.scale - 1 / scale;
    this.show({ x: this.view.x + right * shift, y: this.view.y + down * shift, scale });
  }

  private show(view: Viewpoint, isByReader = true): void {
    this.view = view;
    if (isByReader) left = { drawing: this.identity, view };
    const [width, height] = [this.canvas.clientWidth / view.scale, this.canvas.clientHeight / view.scale];
    this.svg.setAttribute('viewBox', `${view.x - width / 2} ${view.y - height / 2} ${width} ${height}`);
  }
}
