// Finds the author's own line in the stack of an error that an outside plugin threw.
import { isAbsolute, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isSluiceError } from '../../sdk/plugin/errors.js';
import { DIST } from './installation.js';

const FRAME = /^\s+at (?:.*? \()?(?:async )?(.+):(\d+):\d+\)?$/gm;

/** Stacks then name the lines of a plugin's source, not of its compiled form. Call it before the plugin is imported. */
export function followSourceMaps(): void {
  process.setSourceMapsEnabled(true);
}

/** Adds `(at miner.ts:8)` to the message of an error that was not written for users. */
export function withPlace(error: unknown, cwd: string): unknown {
  const { stack, message } = Object(error) as Partial<Error>;
  if (isSluiceError(error) || typeof stack !== 'string') return error;
  const frames = [...stack.matchAll(FRAME)]
    .map(([, place, line]) => ({ path: place.startsWith('file:') ? fileURLToPath(place) : place, line }))
    .filter(({ path }) => isAbsolute(path) && !path.startsWith(fileURLToPath(DIST)));
  // The fault of a library is better shown by the line that called it.
  const depth = ({ path }: { path: string }): number => path.split('node_modules').length;
  const own = frames.find(({ path }) => /\.[mc]?ts$/.test(path) && !/node_modules.*node_modules/.test(path));
  const frame = own ?? frames.toSorted((a, b) => depth(a) - depth(b))[0];
  if (!frame) return error;
  const near = relative(cwd, frame.path);
  const place = `${near.length < frame.path.length ? near : frame.path}:${frame.line}`;
  return new Error(`${message} (at ${place})`, { cause: error });
}
