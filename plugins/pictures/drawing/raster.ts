import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';

const MAX_PIXELS = 40_000_000;
const MAX_SIDE = 16_000;
/** What the built-in font lacks: East Asian and Indic scripts, Thai, and most emoji. */
const UNCOVERED = /[\u0900-\u0e7f\u2e80-\ud7ff\u{1f300}-\u{10ffff}]/u;

const packaged = (path: string): Buffer => readFileSync(createRequire(import.meta.url).resolve(path));
let ready: Promise<void> | undefined;

/** An SVG drawing as PNG. */
export async function rasterise(svg: string, scale: number, warn: (message: string) => void): Promise<Uint8Array> {
  ready ??= initWasm(packaged('@resvg/resvg-wasm/index_bg.wasm'));
  await ready;
  const [, , width, height] = (/viewBox="([^"]+)"/.exec(svg)?.[1] ?? '0 0 1 1').split(' ').map(Number);
  const fitting = Math.min(scale, Math.sqrt(MAX_PIXELS / (width * height)), MAX_SIDE / Math.max(width, height));
  if (fitting < scale)
    warn(
      `The picture is scaled by ${fitting.toFixed(2)}, not ${scale}, to stay within 40 megapixels and 16,000 a side. SVG has no such limit.`,
    );
  if (UNCOVERED.test(svg)) warn('The font for PNG lacks some characters of the labels. Write .svg to keep them.');
  // Condensed DejaVu is about as wide as the Helvetica that Graphviz measures with, and has the symbols too.
  const font = { fontBuffers: [packaged('dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf')], loadSystemFonts: false };
  const picture = new Resvg(svg, {
    font,
    background: 'white',
    fitTo: { mode: 'width', value: Math.max(1, Math.round(width * fitting)) },
  });
  const pixels = picture.render();
  try {
    return pixels.asPng();
  } finally {
    pixels.free();
    picture.free();
  }
}
