// Draws the cases that `discover` works on, and sets some of them aside to judge by.
import { type Sublog, sublogOf } from 'sluice-pm/plugins/inductive';
import { type EventLog, logOf, seededRandom } from 'sluice-pm/sdk';

const MOST_CASES = 50_000;
/** The events of the distinct traces in a sample. Equal traces cost no more time than one. */
const MOST_EVENTS = 50_000;
const MOST_JUDGED_EVENTS = 8000;
/** Of a longer case, the middle is left out. */
const LONGEST_CASE = 1000;
/** With fewer cases, none can be spared. */
const FEWEST_TO_HOLD_OUT = 40;
const HELD_OUT_EVERY = 4;

export interface Sample {
  readonly all: EventLog;
  readonly learning: EventLog;
  /** Cases that are not in `learning`, unless the log is too small for that. */
  readonly judging: EventLog;
  readonly isHeldOut: boolean;
}

/** The same cases every time, drawn at random from the whole log. */
export function drawSample(log: EventLog): Sample {
  const variants = log.variants();
  const variantOf = new Int32Array(log.caseCount);
  for (const [variant, { caseIndices }] of variants.entries())
    for (const index of caseIndices) variantOf[index] = variant;
  /** Takes cases until their distinct traces have `most` events. */
  const collector = (most: number) => {
    const [cases, seen] = [[] as number[], new Set<number>()];
    let events = 0;
    const add = (index: number): boolean => {
      if (events >= most) return false;
      if (!seen.has(variantOf[index])) events += Math.min(LONGEST_CASE, variants[variantOf[index]].codes.length);
      seen.add(variantOf[index]);
      cases.push(index);
      return true;
    };
    return { cases, add };
  };
  const [all, judging, learning] = [collector(MOST_EVENTS), collector(MOST_JUDGED_EVENTS), [] as number[]];
  const isHeldOut = log.caseCount >= FEWEST_TO_HOLD_OUT;
  for (const index of shuffled(log.caseCount, MOST_CASES)) {
    if (!all.add(index)) break;
    const isJudged = (!isHeldOut || all.cases.length % HELD_OUT_EVERY === 0) && judging.add(index);
    if (!isJudged || !isHeldOut) learning.push(index);
  }
  const select = (cases: number[]) => shortened(log.selectCases(cases.sort((a, b) => a - b)));
  return { all: select(all.cases), learning: select(learning), judging: select(judging.cases), isHeldOut };
}

/** The first `most` numbers of a shuffle of those below `count`. */
function shuffled(count: number, most: number): Int32Array {
  const random = seededRandom(0);
  const order = new Int32Array(count).map((_, at) => at);
  for (let at = 0; at < Math.min(count, most); at++) {
    const other = at + Math.floor(random() * (count - at));
    [order[at], order[other]] = [order[other], order[at]];
  }
  return order.subarray(0, most);
}

function shortened(log: EventLog): EventLog {
  if (log.variants().every(({ codes }) => codes.length <= LONGEST_CASE)) return log;
  return logOf(
    log.variants().flatMap(({ activities, cases }) => {
      const trace = activities.toSpliced(LONGEST_CASE / 2, Math.max(0, activities.length - LONGEST_CASE));
      return new Array<string[]>(cases).fill(trace);
    }),
  );
}

export function tracesOf(log: EventLog): Sublog {
  return sublogOf(log.variants(), log.activities);
}
