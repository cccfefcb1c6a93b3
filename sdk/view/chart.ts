import type { Action } from './action.js';
import type { Format } from './format.js';

/** What an axis measures. */
export interface Axis {
  readonly label: string;
  readonly format?: Format;
}

/** Horizontal bars with a name each, or upright `columns` for a histogram. Several series are stacked. */
export interface BarChart {
  readonly type: 'bars' | 'columns';
  /** Puts the series of `bars` below each other, to compare them, instead of stacking them. NaN is a missing value. */
  readonly grouped?: boolean;
  readonly categories: readonly string[];
  /** For each category, what a click on its bar offers. */
  readonly actions?: readonly (readonly Action[])[];
  readonly series: readonly { readonly name: string; readonly values: readonly number[] }[];
  readonly value: Axis;
}

/** Points as `[x, y]`, joined as `lines` or left as `dots`. A time is in milliseconds. */
export interface PointChart {
  readonly type: 'lines' | 'dots';
  readonly series: readonly { readonly name: string; readonly points: readonly (readonly [number, number])[] }[];
  readonly x: Axis;
  readonly y: Axis;
}

/** A grid of shaded cells, as `values[row][column]`. `null` leaves a cell empty; a negative value has another colour. */
export interface HeatChart {
  readonly type: 'heat';
  readonly rows: readonly string[];
  readonly columns: readonly string[];
  readonly values: readonly (readonly (number | null)[])[];
  readonly value: Axis;
}

/** Stretches of time, in milliseconds, on named lanes. A span's `lane` is an index into `lanes`. */
export interface SpanChart {
  readonly type: 'spans';
  readonly lanes: readonly string[];
  readonly series: readonly {
    readonly name: string;
    readonly spans: readonly {
      readonly lane: number;
      readonly from: number;
      readonly to: number;
      readonly tooltip?: string;
    }[];
  }[];
}

/** Up to some millions of points, in typed arrays. A time is in milliseconds, and `y` grows downwards. */
export interface ScatterChart {
  readonly type: 'scatter';
  readonly x: Axis;
  readonly y: Axis;
  readonly xs: Float64Array;
  readonly ys: Float32Array;
  /** With these, each point is a line from (x, y) to (end, y + 1). */
  readonly ends?: Float64Array;
  /** The names of the whole values of `y`, from 0. */
  readonly lanes?: readonly string[];
  /** The names of up to eight colours, and each point's index into them. */
  readonly series: readonly { readonly name: string }[];
  readonly colours: Uint8Array;
  /**
   * What dragging over a range of `x` offers. In an argument's text, `{from}` and `{to}` stand for its ends, as ISO
   * 8601 on an axis of time.
   */
  readonly brush?: readonly Action[];
}

/** The data of a chart; the medium decides how it is drawn. */
export type Chart = BarChart | PointChart | HeatChart | SpanChart | ScatterChart;
