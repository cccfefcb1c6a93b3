// Finds two lanes that run side by side. A division of the events is good if it makes the log cheap to describe: each
// lane by which activity follows which within it, plus whose turn it is. A few stray events hardly change that, while
// a single one can hide a parallel cut from the inductive miner.
import { type Sublog, SublogBuilder } from 'sluice-pm/plugins/inductive';
import { type Monitor, seededRandom } from 'sluice-pm/sdk';

/** For each event of a sublog, its lane: 0 or 1. */
type Division = Uint8Array;

const MOST_ACTIVITIES = 120;
const SEARCHED_EVENTS = 8000;
const RESTARTS = 4;
/** Two lanes must describe the log in less than this share of the bits that one lane needs. */
const WORTHWHILE = 0.97;
const BITS_PER_EDGE = 6;
/** A lane that nearly always has its turn first comes before the other, and not beside it. */
const RAREST_TURN = 0.15;

/** The sublogs of two lanes, if the log is better described by two than by one. An activity may occur in both. */
export function findLanes(log: Sublog, monitor: Monitor): Sublog[] | undefined {
  if (log.names.length < 2 || log.names.length > MOST_ACTIVITIES) return undefined;
  const sample = firstTraces(log);
  const best = Array.from({ length: RESTARTS }, (_, seed) => climb(sample, firstGuess(sample, seed), monitor)).reduce(
    (a, b) => (b.bits < a.bits ? b : a),
  );
  if (best.bits >= WORTHWHILE * new Lanes(sample, new Uint8Array(sample.events.length)).bits) return undefined;
  const { lanes, shared } = shareActivities(sample, best.laneOf, monitor);
  const parts = project(log, lanes.likeliestDivision(log, best.laneOf, shared));
  return parts.every(({ names }) => names.length > 0 && names.length < log.names.length) ? parts : undefined;
}

function firstTraces(log: Sublog): Sublog {
  const traces = log.offsets.findIndex((offset) => offset >= SEARCHED_EVENTS);
  if (traces < 0) return log;
  const [offsets, counts] = [log.offsets.slice(0, traces + 1), log.counts.slice(0, traces)];
  return { ...log, events: log.events.subarray(0, offsets[traces]), offsets, counts };
}

/** What follows what in each of two lanes. The number after the last activity stands for a lane's start and end. */
class Lanes {
  readonly bits: number;
  private readonly width: number;
  private readonly follows: Float64Array[];

  constructor({ names, events, offsets, counts }: Sublog, division: Division) {
    const [rim, width] = [names.length, names.length + 1];
    const follows = [new Float64Array(width * width), new Float64Array(width * width)];
    const turns = [0, 0];
    const last = [rim, rim];
    for (let trace = 0; trace < counts.length; trace++) {
      const [start, end, cases] = [offsets[trace], offsets[trace + 1], counts[trace]];
      // Once one lane has done its last event, there is no turn to tell.
      let alone = end - 1;
      while (alone > start && division[alone - 1] === division[end - 1]) alone--;
      for (let at = start; at < end; at++) {
        const lane = division[at];
        follows[lane][last[lane] * width + events[at]] += cases;
        last[lane] = events[at];
        if (at < alone) turns[lane] += cases;
      }
      for (const lane of [0, 1]) follows[lane][last[lane] * width + rim] += cases;
      last.fill(rim);
    }
    const share = Math.min(1 - RAREST_TURN, Math.max(RAREST_TURN, turns[0] / (turns[0] + turns[1] || 1)));
    const turnBits = -turns[0] * Math.log2(share) - turns[1] * Math.log2(1 - share);
    this.bits = turnBits + tableBits(follows[0], width) + tableBits(follows[1], width);
    this.width = width;
    this.follows = follows;
  }

  /** Gives each event of a `shared` activity to the lane where it is likeliest, by Viterbi's algorithm. */
  likeliestDivision({ events, offsets, counts }: Sublog, laneOf: Uint8Array, shared: ReadonlySet<number>): Division {
    const { width } = this;
    const rim = width - 1;
    const costs = this.follows.map((table) => stepCosts(table, width));
    const division = new Uint8Array(events.length);
    type Path = { last: readonly number[]; bits: number; lane: number; before?: Path };
    for (let trace = 0; trace < counts.length; trace++) {
      let paths: Path[] = [{ last: [rim, rim], bits: 0, lane: 0 }];
      for (let at = offsets[trace]; at < offsets[trace + 1]; at++) {
        const activity = events[at];
        const longer: Path[] = [];
        for (const lane of shared.has(activity) ? [0, 1] : [laneOf[activity]]) {
          for (const before of paths) {
            const last = lane === 0 ? [activity, before.last[1]] : [before.last[0], activity];
            const bits = before.bits + costs[lane][before.last[lane] * width + activity];
            const rival = longer.findIndex((path) => path.last[0] === last[0] && path.last[1] === last[1]);
            if (rival < 0) longer.push({ last, bits, lane, before });
            else if (bits < longer[rival].bits) longer[rival] = { last, bits, lane, before };
          }
        }
        paths = longer;
      }
      const total = ({ last, bits }: Path) => bits + costs[0][last[0] * width + rim] + costs[1][last[1] * width + rim];
      let path = paths.reduce((a, b) => (total(b) < total(a) ? b : a));
      for (let at = offsets[trace + 1] - 1; path.before; path = path.before) division[at--] = path.lane;
    }
    return division;
  }
}

function tableBits(table: Float64Array, width: number): number {
  let bits = 0;
  for (let row = 0; row < table.length; row += width) {
    let total = 0;
    for (let at = row; at < row + width; at++) {
      if (table[at] === 0) continue;
      total += table[at];
      bits += BITS_PER_EDGE - table[at] * Math.log2(table[at]);
    }
    if (total > 0) bits += total * Math.log2(total);
  }
  return bits;
}

/** The bits of each step. One that was never seen counts as seen a tenth of a time. */
function stepCosts(table: Float64Array, width: number): Float64Array {
  const totals = new Float64Array(width).fill(width / 10);
  for (let at = 0; at < table.length; at++) totals[Math.floor(at / width)] += table[at];
  return table.map((count, at) => Math.log2(totals[Math.floor(at / width)] / (count + 0.1)));
}

function divisionBy({ events }: Sublog, laneOf: Uint8Array): Division {
  const division = new Uint8Array(events.length);
  for (let at = 0; at < events.length; at++) division[at] = laneOf[events[at]];
  return division;
}

/**
 * Two activities that follow each other one way belong together, and two that do so both ways apart. Power iteration
 * finds sides that mostly agree with that. Later seeds stop it sooner, and so give other guesses.
 */
function firstGuess({ names, events, offsets, counts }: Sublog, seed: number): Uint8Array {
  const follows = names.map(() => new Float64Array(names.length));
  for (let trace = 0; trace < counts.length; trace++)
    for (let at = offsets[trace] + 1; at < offsets[trace + 1]; at++)
      follows[events[at - 1]][events[at]] += counts[trace];
  const pulls = follows.map((row, a) =>
    row.map((ab, b) => (a === b ? 0 : Math.abs(ab - follows[b][a]) - 3 * Math.min(ab, follows[b][a]))),
  );
  const strengths = pulls.map((row) => row.reduce((sum, pull) => sum + Math.abs(pull), 1));
  const random = seededRandom(seed);
  let sides = names.map(() => random() - 0.5);
  for (let round = 0; round < 64 >> seed; round++) {
    const before = sides;
    sides = pulls.map((row, a) => before[a] + row.reduce((sum, pull, b) => sum + pull * before[b], 0) / strengths[a]);
  }
  return Uint8Array.from(sides, (side) => Number(side > 0));
}

/** Moves one activity at a time to the other lane, for as long as that saves bits. */
function climb(log: Sublog, laneOf: Uint8Array, monitor: Monitor): { laneOf: Uint8Array; bits: number } {
  const bitsNow = () => new Lanes(log, divisionBy(log, laneOf)).bits;
  let bits = bitsNow();
  for (let step = 0, lastGain = 0; step - lastGain < laneOf.length && step < 6 * laneOf.length; step++) {
    monitor.checkpoint();
    laneOf[step % laneOf.length] ^= 1;
    const moved = bitsNow();
    if (moved < bits) [bits, lastGain] = [moved, step];
    else laneOf[step % laneOf.length] ^= 1;
  }
  return { laneOf, bits };
}

/** Finds the activities that occur in both lanes: deal one's events out at random, let them settle, see if it paid. */
function shareActivities(log: Sublog, laneOf: Uint8Array, monitor: Monitor): { lanes: Lanes; shared: Set<number> } {
  const random = seededRandom(0);
  let division = divisionBy(log, laneOf);
  let lanes = new Lanes(log, division);
  let shared = new Set<number>();
  for (const activity of laneOf.keys()) {
    const more = new Set([...shared, activity]);
    let dealt: Division = division.map((lane, at) => (log.events[at] === activity ? Number(random() < 0.5) : lane));
    let trial = new Lanes(log, dealt);
    for (let round = 0; round < 5 && (round < 2 || trial.bits < lanes.bits); round++) {
      monitor.checkpoint();
      dealt = trial.likeliestDivision(log, laneOf, more);
      trial = new Lanes(log, dealt);
    }
    if (trial.bits < 0.99 * lanes.bits) [division, lanes, shared] = [dealt, trial, more];
  }
  return { lanes, shared };
}

function project({ names, events, offsets, counts }: Sublog, division: Division): Sublog[] {
  const lanes = [new SublogBuilder(names), new SublogBuilder(names)];
  for (const [trace, cases] of counts.entries()) {
    for (let at = offsets[trace]; at < offsets[trace + 1]; at++) lanes[division[at]].add(events[at]);
    for (const lane of lanes) lane.endTrace(cases);
  }
  return lanes.map((lane) => lane.finish());
}
