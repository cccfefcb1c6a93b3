// Makes a large log by repeating the cases of a real one, under new ids and shifted in time.
import { closeSync, openSync, readFileSync, writeSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { IMPORT_PEAK } from './peak.mjs';

/** A longer real log has more variants too, so each stretch of this many events brings its own. */
const STRETCH = 2e6;

/** Writes XES with at least this many events, and gives their number. */
export function writeLargeXes(source, target, events) {
  const text = gunzipSync(readFileSync(source)).toString();
  const [first, last] = [text.indexOf('<trace>'), text.lastIndexOf('</trace>') + '</trace>'.length];
  const traces = text
    .slice(first, last)
    .replace(/>\s+</g, '><')
    .split(/(?=<trace>)/)
    .map((trace) => trace.split(/(?=<event>)/));
  const file = openSync(target, 'w');
  writeSync(file, text.slice(0, first));
  let written = 0;
  for (let copy = 0; written < events; copy++) {
    const lines = [];
    for (let index = 0; index < traces.length && written < events; index++) {
      const parts = withRepeat(traces[index], Math.floor(written / STRETCH));
      const renamed = parts.join('').replace('key="concept:name" value="', `$&${copy}-`);
      // Four years at a time keep a leap day valid, up to 2100.
      lines.push(renamed.replace(/(?<=value=")201\d(?=-\d\d-)/g, (year) => Number(year) + (copy % 21) * 4));
      written += parts.length - 1;
    }
    writeSync(file, `${lines.join('\n')}\n`);
  }
  writeSync(file, '</log>\n');
  closeSync(file);
  return written;
}

/** A trace's head and events, with the event of this number twice, unless that is its last. */
function withRepeat(parts, number) {
  return number > 0 && number < parts.length - 1 ? parts.toSpliced(number, 0, parts[number]) : parts;
}

/** In MB. */
export const BUDGET = 512;
const PEAK = `data:text/javascript,import { writeFileSync } from 'node:fs'; import { isMainThread } from 'node:worker_threads';
${IMPORT_PEAK}
if (isMainThread) process.on('exit', () => writeFileSync('peak', String(peakMegabytes())));`;

/** The time and the peak memory of a whole command. */
export function measureRun(bench, chain, flags) {
  const seconds = bench.wall(process.execPath, ['--import', PEAK, bench.command, 'run', chain, ...flags]);
  return { seconds, megabytes: Number(readFileSync(`${bench.folder}/peak`, 'utf8')) };
}
