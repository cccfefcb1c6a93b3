// Replays a log's times along its alignments, after van der Aalst, Adriansyah and van Dongen, "Replaying history on
// process models for conformance checking and performance analysis" (2012). Tokens leave a place in order of arrival.
import type { Alignments } from 'sluice-pm/plugins/alignments';
import { type Monitor, type Move, type PetriNet, type Transition, unmonitored } from 'sluice-pm/sdk';
import { type Firings, FiringsCache, KINDS } from './firings.js';

/** Where a wait goes that silent steps precede: to the activity after them (`last`), or to the first of them. */
export type SilentTiming = 'last' | 'first';

/** Hears of each firing and each token that it takes. Seconds are NaN where no time is known. */
export interface Observer {
  firing(transition: Transition, kind: Move['kind'], seconds: number, caseIndex: number): void;
  /** For an event: the time from being enabled to its start, and from its start to its end. */
  work?(transition: Transition, waitSeconds: number, serviceSeconds: number): void;
  token?(place: number, transition: Transition, seconds: number): void;
}

const [MODEL, SILENT] = [KINDS.indexOf('model'), KINDS.indexOf('silent')];

/** Tells the observer of every firing and token of every aligned case, in the log's order. */
export function replayTimes(
  alignments: Alignments,
  silent: SilentTiming,
  observer: Observer,
  monitor: Monitor = unmonitored,
): void {
  const { net, log } = alignments;
  const { times, startTimes, offsets, caseCount, clock } = log;
  const traces = alignments.traces();
  const traceOf = new Int32Array(caseCount);
  for (const [index, { variant }] of traces.entries()) for (const at of variant.caseIndices) traceOf[at] = index;
  const cache = new FiringsCache(net, (trace) => alignments.moves(traces[trace]));
  const startOf = (event: number) => clock.reading(startTimes.get(event));
  let fired = new Float64Array(0);
  // Going trace by trace would jump about in a log that lies on disk.
  for (let caseIndex = 0; caseIndex < caseCount; caseIndex++) {
    if (caseIndex % 64 === 0) {
      monitor.checkpoint();
      monitor.progress(caseIndex, caseCount);
    }
    const trace = traces[traceOf[caseIndex]];
    const firings = cache.of(traceOf[caseIndex]);
    const { events } = firings;
    if (fired.length < events.length) fired = new Float64Array(events.length * 2);
    const offset = offsets.get(caseIndex);
    const start = trace.variant.codes.length > 0 ? clock.reading(times.get(offset)) : Number.NaN;
    for (let at = 0; at < events.length; at++)
      fired[at] = events[at] < 0 ? Number.POSITIVE_INFINITY : clock.reading(times.get(offset + events[at]));
    if (silent === 'first') putOffSilentSteps(firings, fired);
    observeCase(net, firings, { fired, startOf, offset, start }, caseIndex, observer);
  }
}

/** A silent step fires only when the first event that needs it does. */
function putOffSilentSteps({ kinds, firstTokens, makers }: Firings, fired: Float64Array): void {
  for (let at = kinds.length - 1; at >= 0; at--) {
    for (let token = firstTokens[at]; token < firstTokens[at + 1]; token++) {
      const maker = makers[token];
      if (maker >= 0 && kinds[maker] === SILENT && fired[at] < fired[maker]) fired[maker] = fired[at];
    }
  }
}

/** A step whose time is still infinite fires as soon as it is enabled. */
function observeCase(
  net: PetriNet,
  { transitions, kinds, events, firstTokens, places, makers }: Firings,
  {
    fired,
    startOf,
    offset,
    start,
  }: { fired: Float64Array; startOf(event: number): number; offset: number; start: number },
  caseIndex: number,
  observer: Observer,
): void {
  for (let at = 0; at < transitions.length; at++) {
    const transition = net.transitions[transitions[at]];
    const first = firstTokens[at];
    const end = firstTokens[at + 1];
    let enabled = start;
    for (let token = first; token < end; token++) {
      const made = makers[token] < 0 ? start : fired[makers[token]];
      enabled = token === first ? made : Math.max(enabled, made);
    }
    if (fired[at] === Number.POSITIVE_INFINITY) fired[at] = enabled;
    // A skipped activity has no time of its own, and events out of order wait for nothing.
    const now = kinds[at] === MODEL ? Number.NaN : fired[at];
    observer.firing(transition, KINDS[kinds[at]], Math.max(0, now - enabled) / 1000, caseIndex);
    if (observer.work && events[at] >= 0) {
      const since = Math.min(now, startOf(offset + events[at]));
      observer.work(transition, Math.max(0, since - enabled) / 1000, (now - since) / 1000);
    }
    for (let token = first; token < end; token++) {
      const made = makers[token] < 0 ? start : fired[makers[token]];
      observer.token?.(places[token], transition, Math.max(0, now - made) / 1000);
    }
  }
}
