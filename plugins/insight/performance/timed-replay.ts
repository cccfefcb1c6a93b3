// Replays a log's times along its alignments, after van der Aalst, Adriansyah and van Dongen, "Replaying history on
// process models for conformance checking and performance analysis" (2012). Tokens leave a place in order of arrival.
import { ColumnWindow } from 'sluice-pm/experimental';
import type { Alignments } from 'sluice-pm/plugins/alignments';
import { type Clock, type EventLog, type Monitor, type Move, type Transition, unmonitored } from 'sluice-pm/sdk';
import { type Firings, FiringsCache, KINDS, MODEL, SILENT } from './firings.js';

/** Where a wait goes that silent steps precede: to the activity after them (`last`), or to the first of them. */
export type SilentTiming = 'last' | 'first';

/** Hears of each firing and each token that it takes. Seconds are NaN where no time is known. */
export interface Observer {
  firing(transition: Transition, kind: Move['kind'], seconds: number, caseIndex: number): void;
  /** For an event: the time from being enabled to its start, and from its start to its end. */
  work?(transition: Transition, waitSeconds: number, serviceSeconds: number): void;
  token?(place: number, transition: Transition, seconds: number): void;
}

/** Tells the observer of every firing and token of every aligned case, in the log's order. */
export function replayTimes(
  alignments: Alignments,
  silent: SilentTiming,
  observer: Observer,
  monitor: Monitor = unmonitored,
): void {
  const { net, log } = alignments;
  const { caseCount } = log;
  const traces = alignments.traces();
  const traceOf = new Int32Array(caseCount);
  traces.forEach(({ variant: { caseIndices } }, index) => {
    for (let at = 0; at < caseIndices.length; at++) traceOf[caseIndices[at]] = index;
  });
  const cache = new FiringsCache(net, (trace) => traces[trace].diagnosis.steps);
  const replay = new CaseReplay(alignments, silent, observer);
  // Going trace by trace would jump about in a log that lies on disk.
  for (let caseIndex = 0; caseIndex < caseCount; caseIndex++) {
    if (caseIndex % 64 === 0) {
      monitor.checkpoint();
      monitor.progress(caseIndex, caseCount);
    }
    replay.run(caseIndex, cache.of(traceOf[caseIndex]));
  }
}

/** Replays one case after another, in the log's order. */
class CaseReplay {
  private readonly transitions: readonly Transition[];
  private readonly log: EventLog;
  private readonly clock: Clock;
  private readonly times: ColumnWindow;
  /** When each firing of the case happens, on the log's clock. A step that is still infinite fires once it is enabled. */
  private fired = new Float64Array(256);

  constructor(
    { net, log }: Alignments,
    private readonly silent: SilentTiming,
    private readonly observer: Observer,
  ) {
    this.transitions = net.transitions;
    this.log = log;
    this.clock = log.clock;
    this.times = new ColumnWindow(log.times);
  }

  run(caseIndex: number, firings: Firings): void {
    const { times, clock } = this;
    const first = this.log.offsets.get(caseIndex);
    const end = this.log.offsets.get(caseIndex + 1);
    times.cover(first, end);
    this.noteEvents(firings.events, first - times.offset);
    if (this.silent === 'first') putOffSilentSteps(firings, this.fired);
    this.observe(
      caseIndex,
      firings,
      first,
      first < end ? clock.reading(times.values[first - times.offset]) : Number.NaN,
    );
  }

  private noteEvents(events: Int32Array, first: number): void {
    if (this.fired.length < events.length) this.fired = new Float64Array(events.length * 2);
    const { fired, clock } = this;
    const { values } = this.times;
    for (let at = 0; at < events.length; at++)
      fired[at] = events[at] < 0 ? Number.POSITIVE_INFINITY : clock.reading(values[first + events[at]]);
  }

  private observe(caseIndex: number, firings: Firings, firstEvent: number, start: number): void {
    const { transitions, kinds, events, firstTokens, places, makers } = firings;
    const { fired, observer } = this;
    for (let at = 0; at < transitions.length; at++) {
      const transition = this.transitions[transitions[at]];
      const first = firstTokens[at];
      const end = firstTokens[at + 1];
      let enabled = first < end ? Number.NEGATIVE_INFINITY : start;
      for (let token = first; token < end; token++)
        enabled = Math.max(enabled, makers[token] < 0 ? start : fired[makers[token]]);
      if (fired[at] === Number.POSITIVE_INFINITY) fired[at] = enabled;
      // A skipped activity has no time of its own, and events out of order wait for nothing.
      const now = kinds[at] === MODEL ? Number.NaN : fired[at];
      observer.firing(transition, KINDS[kinds[at]], Math.max(0, now - enabled) / 1000, caseIndex);
      if (observer.work && events[at] >= 0) {
        const since = Math.min(now, this.clock.reading(this.log.startTimes.get(firstEvent + events[at])));
        observer.work(transition, Math.max(0, since - enabled) / 1000, (now - since) / 1000);
      }
      for (let token = first; token < end; token++) {
        const made = makers[token] < 0 ? start : fired[makers[token]];
        observer.token?.(places[token], transition, Math.max(0, now - made) / 1000);
      }
    }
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
