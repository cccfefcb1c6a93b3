// Finds the author's own line in the stack of an error that an outside plugin threw.
import { SourceMap } from 'node:module';
import { isAbsolute, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isSluiceError } from '../../sdk/plugin/errors.js';
import { DIST } from './installation.js';

const FRAME = /^\s+at (?:.*? \()?(?:async )?(.+):(\d+):\d+\)?$/gm;

/** Stacks then name the lines of a plugin's source, not of its compiled form. Call it before the plugin is imported. */
export function followSourceMaps(): void {
  process.setSourceMapsEnabled(true);
}

/** A plugin file runs from a data URL, whose source map Node does not follow. This puts its source's places in a stack. */
export function readableStack(stack: string): string {
  return stack.replace(/data:text\/javascript;base64,([\w+/=]+):(\d+):(\d+)/g, (_, code: string, line, column) => {
    const decoded = (base64 = ''): string => Buffer.from(base64, 'base64').toString();
    const map = JSON.parse(decoded(/^\/\/# sourceMappingURL=.*,(.*)$/m.exec(decoded(code))?.[1]) || 'null');
    const place = map && new SourceMap(map).findEntry(line - 1, column - 1);
    if (!place?.originalSource) return 'a plugin file';
    return `${new URL(place.originalSource, map.sourceRoot)}:${place.originalLine + 1}:${place.originalColumn + 1}`;
  });
}

/** Adds `(at miner.ts:8)` to the message of an error that was not written for users. */
export function withPlace(error: unknown, cwd: string): unknown {
  const { stack, message } = Object(error) as Partial<Error>;
  // A worker of a queue has already added the place.
  if (isSluiceError(error) || typeof stack !== 'string' || / \(at .+:\d+\)$/.test(message ?? '')) return error;
  const frames = [...readableStack(stack).matchAll(FRAME)]
    .map(([, place, line]) => ({ path: place.startsWith('file:') ? fileURLToPath(place) : place, line }))
    .filter(
      ({ path }) => isAbsolute(path) && !path.startsWith(fileURLToPath(DIST)) && !/node_modules.piscina/.test(path),
    );
  // The fault of a library is better shown by the line that called it.
  const depth = ({ path }: { path: string }): number => path.split('node_modules').length;
  const own = frames.find(({ path }) => /\.[mc]?ts$/.test(path) && !/node_modules.*node_modules/.test(path));
  const frame = own ?? frames.toSorted((a, b) => depth(a) - depth(b))[0];
  if (!frame) return error;
  const near = relative(cwd, frame.path);
  const place = `${near.length < frame.path.length ? near : frame.path}:${frame.line}`;
  return new Error(`${message} (at ${place})`, { cause: error });
}
