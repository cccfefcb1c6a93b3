// Draws a scatter chart on a canvas, and lets the reader choose a range of it.
import type { Action } from '../../../sdk/view/action.js';
import { formatValue } from '../../../sdk/view/format.js';
import { scaleOf } from '../scale.js';
import type { ScatterData } from '../scene.js';
import { dataOf, find } from './dom.js';
import type { PageServer } from './server.js';

const [RIGHT, TOP, BOTTOM] = [40, 24, 42];
const KEY_STEP = 0.025;
const HOUR_MS = 3_600_000;

export async function drawScatter(root: HTMLElement, server?: PageServer): Promise<void> {
  const data = dataOf<Omit<ScatterData, 'points'> & { points: { key: string } | { base64: string } }>(root);
  const { points } = data;
  const buffer =
    'key' in points
      ? await (server as PageServer).bytes(points.key)
      : Uint8Array.from(atob(points.base64), (char) => char.charCodeAt(0)).buffer;
  new Scatter(root, data, buffer, server).watch();
}

function extent(...lists: readonly (Float64Array | Float32Array)[]): [number, number] {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const list of lists) {
    for (const value of list) {
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return low < high ? [low, high] : [low > high ? 0 : low, low > high ? 1 : low + 1];
}

/**
 * A brush's actions for a range. Its ends are rounded outwards, so that the dots on them are kept. A period leaves out
 * its end, so on an axis of time `{to}` lies just past the range.
 */
export function brushActions({ x, brush = [] }: Pick<ScatterData, 'x' | 'brush'>, from: number, to: number): Action[] {
  // Whole seconds read better, and on a range of an hour they are finer than a pixel.
  const unit = to - from >= HOUR_MS ? 1000 : 1;
  const moment = (units: number): string => new Date(units * unit).toISOString().replace('.000', '');
  const [first, last] =
    x.format === 'time'
      ? [moment(Math.floor(from / unit)), moment(Math.floor(to / unit) + 1)]
      : [String(Math.floor(from * 1000) / 1000), String(Math.ceil(to * 1000) / 1000)];
  return JSON.parse(JSON.stringify(brush).replaceAll('{from}', first).replaceAll('{to}', last));
}

class Scatter {
  private readonly canvas: HTMLCanvasElement;
  private readonly xs: Float64Array;
  private readonly ends: Float64Array;
  private readonly ys: Float32Array;
  private readonly colours: Uint8Array;
  private readonly left: number;
  private range: [number, number];
  /** The chosen range, as shares of the plot's width: where it began, and where it has been taken to. */
  private chosen: [number, number] = [0.5, 0.5];

  constructor(
    private readonly root: HTMLElement,
    private readonly data: Omit<ScatterData, 'points'>,
    buffer: ArrayBuffer,
    private readonly server?: PageServer,
  ) {
    const { count, hasEnds, lanes } = data;
    const wide = count * (hasEnds ? 16 : 8);
    this.canvas = find(root, 'canvas');
    this.xs = new Float64Array(buffer, 0, count);
    this.ends = new Float64Array(buffer, count * 8, hasEnds ? count : 0);
    this.ys = new Float32Array(buffer, wide, count);
    this.colours = new Uint8Array(buffer, wide + count * 4, count);
    this.left = lanes ? Math.min(230, 20 + 7 * Math.max(...lanes.map(({ length }) => length))) : 64;
    this.range = extent(this.xs, this.ends);
  }

  watch(): void {
    const { canvas, root } = this;
    new ResizeObserver(() => this.draw()).observe(canvas);
    const theme = new MutationObserver(() => (root.isConnected ? this.draw() : theme.disconnect()));
    theme.observe(document.documentElement, { attributeFilter: ['style'] });
    find(root, '.whole').onclick = () => this.zoom(undefined);
    const shareAt = ({ clientX }: PointerEvent): number =>
      (clientX - canvas.getBoundingClientRect().x - this.left) / this.width;
    canvas.onpointerdown = (start) => {
      canvas.setPointerCapture(start.pointerId);
      canvas.onpointermove = (event) => this.choose(shareAt(start), shareAt(event));
      this.choose(shareAt(start), shareAt(start));
    };
    canvas.onpointerup = ({ clientX, clientY }) => {
      canvas.onpointermove = null;
      this.offer(clientX, clientY);
    };
    canvas.onkeydown = (event) => {
      const step = { ArrowLeft: -KEY_STEP, ArrowRight: KEY_STEP }[event.key];
      const { x, y, width, height } = canvas.getBoundingClientRect();
      if (step) this.choose(event.shiftKey ? this.chosen[0] : this.chosen[1] + step, this.chosen[1] + step);
      else if (event.key === 'Enter') this.offer(x + width / 2, y + height / 2);
      if (step || event.key === 'Enter') event.preventDefault();
    };
  }

  private get width(): number {
    return this.canvas.clientWidth - this.left - RIGHT;
  }

  private choose(...shares: [number, number]): void {
    this.chosen = shares.map((share) => Math.min(1, Math.max(0, share))) as [number, number];
    const [low, high] = this.chosen.toSorted((a, b) => a - b);
    const brush = find(this.root, '.brush');
    brush.hidden = false;
    Object.assign(brush.style, { left: `${this.left + low * this.width}px`, width: `${(high - low) * this.width}px` });
  }

  private offer(x: number, y: number): void {
    const { range, data, server } = this;
    const [from, to] = this.chosen.map((share) => (1 - share) * range[0] + share * range[1]).sort((a, b) => a - b);
    if (Math.abs(this.chosen[0] - this.chosen[1]) * this.width < 4) find(this.root, '.brush').hidden = true;
    else if (!server || !data.brush) this.zoom([from, to]);
    else {
      const filled = brushActions(data, from, to);
      const zoom = { label: 'Zoom in', perform: () => this.zoom([from, to]) };
      const ends = [from, to].map((end) => formatValue(end, data.x.format)).join(' to ');
      server.offer([...filled, zoom], { x, y }, data.x.format === 'time' ? `${ends} UTC` : ends);
    }
  }

  private zoom(range: [number, number] | undefined): void {
    this.range = range ?? extent(this.xs, this.ends);
    find(this.root, '.whole').hidden = !range;
    find(this.root, '.brush').hidden = true;
    this.draw();
  }

  private draw(): void {
    const { canvas, xs, ends, ys, colours, data, left, width } = this;
    const pen = canvas.getContext('2d');
    if (!pen || width <= 0) return;
    const height = canvas.clientHeight - TOP - BOTTOM;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    pen.scale(devicePixelRatio, devicePixelRatio);
    const [[first, last], [top, bottom]] = [this.range, data.lanes ? [0, data.lanes.length - 1] : extent(ys)];
    const across = (x: number): number => left + ((x - first) / (last - first)) * width;
    const down = (y: number): number => TOP + ((y - top) / (bottom - top || 1)) * height;
    this.drawAxes(pen, across, down, [top, bottom]);

    pen.beginPath();
    pen.rect(left - 2, 0, width + 4, canvas.clientHeight);
    pen.clip();
    const palette = [...this.root.querySelectorAll('.keys i')].map((key) => getComputedStyle(key).backgroundColor);
    const size = data.count > 100_000 ? 1.4 : data.count > 5000 ? 2 : 4;
    pen.globalAlpha = data.hasEnds ? Math.max(0.12, Math.min(0.9, 30 / Math.sqrt(data.count))) : 0.85;
    // Later colours are the rarer ones, or the slower, and so lie on top.
    for (let colour = 0; colour < palette.length; colour++) {
      pen.fillStyle = palette[colour];
      pen.strokeStyle = palette[colour];
      for (let point = 0; point < data.count; point++) {
        if (colours[point] !== colour) continue;
        const [x, y] = [across(xs[point]), down(ys[point])];
        if (!data.hasEnds) pen.fillRect(x - size / 2, y - size / 2, size, size);
        else {
          pen.beginPath();
          pen.moveTo(x, y);
          pen.lineTo(across(ends[point]), down(ys[point] + 1));
          pen.stroke();
        }
      }
    }
    canvas.dataset.drawn = String(data.count);
  }

  private drawAxes(
    pen: CanvasRenderingContext2D,
    across: (x: number) => number,
    down: (y: number) => number,
    [top, bottom]: number[],
  ): void {
    const { data, left, width, range, canvas } = this;
    const { color, borderTopColor, fontFamily } = getComputedStyle(canvas);
    const within =
      (low: number, high: number) =>
      ({ value }: { value: number }) =>
        value >= low && value <= high;
    const rows = data.lanes?.map((text, value) => ({ text, value })) ?? scaleOf(data.y, [top, bottom], [0, 1]).ticks;
    const columns = scaleOf(data.x, range, [0, 1], Math.max(5, width / 110)).ticks.filter(within(...range));
    pen.fillStyle = borderTopColor;
    for (const { value } of rows.filter(within(top, bottom))) pen.fillRect(left, down(value), width, 1);
    for (const { value } of columns) pen.fillRect(across(value), TOP, 1, down(bottom) - TOP + 4);
    Object.assign(pen, { fillStyle: color, font: `12px ${fontFamily}`, textAlign: 'left' });
    pen.fillText(data.y.label, 0, 11);
    pen.textAlign = 'right';
    for (const { value, text } of rows.filter(within(top, bottom)))
      pen.fillText(text, left - 8, down(value) + 4, left - 10);
    pen.textAlign = 'center';
    for (const { value, text } of columns) pen.fillText(text, across(value), canvas.clientHeight - BOTTOM + 18);
    pen.fillText(data.x.label, left + width / 2, canvas.clientHeight - 4);
  }
}
