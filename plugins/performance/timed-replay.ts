// Replays a log's times along its alignments, after van der Aalst, Adriansyah and van Dongen, "Replaying history on
// process models for conformance checking and performance analysis" (2012). Tokens leave a place in order of arrival.
import type { Alignments } from 'sluice-pm/plugins/alignments';
import { type Monitor, type Move, type PetriNet, type Transition, unmonitored } from 'sluice-pm/sdk';

/** Where a wait goes that silent steps precede: to the activity after them (`last`), or to the first of them. */
export type SilentTiming = 'last' | 'first';

/** Hears of each firing and each token that it takes. Seconds are NaN where no time is known. */
export interface Observer {
  firing(transition: Transition, kind: Move['kind'], seconds: number, caseIndex: number): void;
  token?(place: number, transition: Transition, seconds: number): void;
}

interface Firing {
  readonly transition: Transition;
  readonly kind: Move['kind'];
  /** The position of its event in the case; -1 if it has none. */
  readonly event: number;
  /** For each token taken, its place and the firing that made it; -1 stands for the initial marking. */
  readonly tokens: readonly { readonly place: number; readonly maker: number }[];
}

/** Tells the observer of every firing and token of every aligned case, variant by variant. */
export function replayTimes(
  alignments: Alignments,
  silent: SilentTiming,
  observer: Observer,
  monitor: Monitor = unmonitored,
): void {
  const { net, log } = alignments;
  const { times, offsets } = log;
  let done = 0;
  for (const trace of alignments.traces()) {
    const firings = firingsOf(net, alignments.moves(trace));
    const fired = new Float64Array(firings.length);
    for (const caseIndex of trace.variant.caseIndices) {
      monitor.checkpoint();
      monitor.progress(done++, log.caseCount);
      const offset = offsets.get(caseIndex);
      const start = trace.variant.codes.length > 0 ? times.get(offset) : Number.NaN;
      for (let at = 0; at < firings.length; at++)
        fired[at] = firings[at].event < 0 ? Number.POSITIVE_INFINITY : times.get(offset + firings[at].event);
      if (silent === 'first') putOffSilentSteps(firings, fired);
      observeCase(firings, fired, start, caseIndex, observer);
    }
  }
}

function firingsOf(net: PetriNet, moves: readonly Move[]): Firing[] {
  const made = new Map<number, number[]>();
  const initial = [...net.initial];
  const firings: Firing[] = [];
  let position = 0;
  for (const { kind, transition } of moves) {
    const event = kind === 'sync' || kind === 'log' ? position++ : -1;
    if (!transition) continue;
    const tokens: Firing['tokens'][number][] = [];
    for (const { place, weight } of transition.inputs) {
      for (let i = 0; i < weight; i++)
        tokens.push({ place, maker: initial[place]-- > 0 ? -1 : (made.get(place)?.shift() ?? -1) });
    }
    for (const { place, weight } of transition.outputs) {
      for (let i = 0; i < weight; i++) if (!made.get(place)?.push(firings.length)) made.set(place, [firings.length]);
    }
    firings.push({ transition, kind, event, tokens });
  }
  return firings;
}

/** A silent step fires only when the first event that needs it does. */
function putOffSilentSteps(firings: readonly Firing[], fired: Float64Array): void {
  for (let at = firings.length - 1; at >= 0; at--) {
    for (const { maker } of firings[at].tokens) {
      if (firings[maker]?.kind === 'silent' && fired[at] < fired[maker]) fired[maker] = fired[at];
    }
  }
}

/** A step whose time is still infinite fires as soon as it is enabled. */
function observeCase(
  firings: readonly Firing[],
  fired: Float64Array,
  start: number,
  caseIndex: number,
  observer: Observer,
): void {
  for (let at = 0; at < firings.length; at++) {
    const { transition, kind, tokens } = firings[at];
    let enabled = start;
    for (let i = 0; i < tokens.length; i++) {
      const made = tokens[i].maker < 0 ? start : fired[tokens[i].maker];
      enabled = i === 0 ? made : Math.max(enabled, made);
    }
    if (fired[at] === Number.POSITIVE_INFINITY) fired[at] = enabled;
    // A skipped activity has no time of its own, and events out of order wait for nothing.
    const now = kind === 'model' ? Number.NaN : fired[at];
    observer.firing(transition, kind, Math.max(0, now - enabled) / 1000, caseIndex);
    for (let i = 0; i < tokens.length; i++) {
      const { place, maker } = tokens[i];
      observer.token?.(place, transition, Math.max(0, now - (maker < 0 ? start : fired[maker])) / 1000);
    }
  }
}
