import { LEGIBLE_SCALE, MAX_HEIGHT } from '../../../sdk/view/canvas.js';
import { type Area, clearPlaces } from '../../../sdk/view/legible-svg.js';
import { find } from './dom.js';

const USUAL_HEIGHT = 760;
const NATURAL_SCALE = 1.25;
const [SMALLEST_OPENING, OPENING_SCALE] = [0.55, 0.75];
/** At this scale the labels of a drawing on a grid are just over 11 pixels high. */
const GRID_SCALE = 0.79;
const MARGIN = 6;
/** Among more edges, few labels would find a clear place, and the search would slow the sliders. */
const MAX_EDGES_TO_CLEAR = 120;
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

/** Only the browser knows how wide a text is. This keeps names in their boxes and labels off lines, and gives the room that all takes. */
function tidyGrid(graph: SVGGElement, canvas: Area): Area {
  const all = <Part extends Element>(selector: string): Part[] => [...graph.querySelectorAll<Part>(selector)];
  // All is measured before anything moves, since each change would cost a new layout.
  const names = all<SVGTextElement>('.node path ~ text').map((text) => ({
    text,
    width: text.getBBox().width,
    room: find<SVGPathElement>(text.parentNode as Element, 'path').getBBox().width - MARGIN,
  }));
  const groups = all<SVGGElement>('.edge');
  const edges = (groups.length > MAX_EDGES_TO_CLEAR ? [] : groups).map((group) => {
    const [line, text] = [find<SVGPathElement>(group, 'path'), group.querySelector('text')];
    const pairs = line.getAttribute('d')?.match(/[-\d.]+,[-\d.]+/g) ?? [];
    const curve = pairs.map((pair) => pair.split(',').map(Number) as [number, number]);
    return { curve, width: Number(line.getAttribute('stroke-width')), text, label: text ? lettersOf(text) : undefined };
  });
  const solids = all<SVGGraphicsElement>('.node :is(path, ellipse), .edge polygon').map((part) => part.getBBox());
  // Height is scarce, so no label may add to it.
  const drawn = graph.getBBox();
  for (const [index, place] of clearPlaces(edges, solids, { ...canvas, y: drawn.y, height: drawn.height }).entries()) {
    const { text, label } = edges[index];
    if (place && label) text?.setAttribute('transform', `translate(${place.x - label.x} ${place.y - label.y})`);
    if (!place || place.inline) text?.classList.add(place ? 'inline' : 'crowded');
  }
  for (const { text, room } of names.filter(({ width, room }) => width > room)) {
    text.setAttribute('textLength', String(room));
    text.setAttribute('lengthAdjust', 'spacingAndGlyphs');
  }
  const { x, y, width, height } = graph.getBBox();
  return { x: x - MARGIN, y: y - MARGIN, width: width + 2 * MARGIN, height: height + 2 * MARGIN };
}

/** A line of text has blank room above and below its letters, which a label need not keep clear. */
function lettersOf(text: SVGTextElement): Area {
  const { x, y, width, height } = text.getBBox();
  return { x, y: y + height / 8, width, height: height * 0.75 };
}
