// Innermost rewriting on a register machine with a stack of its own, so that no term is too deep for it.
import { describePlace, formatValue, type Monitor, SluiceError } from 'sluice-pm/sdk';
import type { Axiom } from '../spec/elaborate.js';
import type { Specification } from '../spec/specification.js';
import { clauseText, type Literal, type Term } from '../spec/term.js';
import { Cells, FIELDS, grown, OWN } from './cells.js';
import { Compiler, LINK, Op } from './compiler.js';
import { Heap } from './heap.js';

/** Rewriting did not end within its budget. */
export class OutOfSteps extends SluiceError {
  constructor(maxSteps: number, looping: readonly Axiom[]) {
    const rules = looping
      .slice(0, 10)
      .map((rule) => `\n  ${clauseText(rule)}  (${describePlace({ ...rule.place, column: undefined })})`);
    const still =
      rules.length > 0 ? ` These rules were still being applied:${rules.join('')}\nMend them, or raise` : ' Raise';
    super(`Rewriting did not end within ${formatValue(maxSteps)} steps.${still} maxSteps.`);
  }
}

/** Gives a term's normal form for some values of its variables. */
export type Evaluator = (values: readonly number[], maxSteps: number) => number;
/** Whether literals all hold; `undefined` if none fails but stuck operations leave one open. */
export type Decider = (values: readonly number[], maxSteps: number) => boolean | undefined;

/** A call is remembered if it took this many steps that no remembered call covers, which keeps the table small. */
const WORTH_REMEMBERING = 32;
const CHECK_EVERY = 1 << 16;

export class Machine {
  readonly heap: Heap;
  private readonly compiler: Compiler;
  private readonly remembered: Cells;
  /** For each axiom, the step at which it was last used. */
  private readonly lastUse: Float64Array;
  private code = new Int32Array(0);
  private loaded = 0;
  /** No remembered call has a newer term as an argument, which spares most look-ups. */
  private newestRemembered = 0;
  private stack = new Int32Array(1 << 10);

  constructor(
    readonly spec: Specification,
    private readonly monitor: Monitor,
  ) {
    this.heap = new Heap(spec);
    this.compiler = new Compiler(spec, this.heap);
    this.remembered = new Cells((index) => spec.operators[index].takes.length);
    this.lastUse = new Float64Array(spec.axioms.length);
  }

  evaluator(term: Term, variables: readonly string[] = []): Evaluator {
    const start = this.compiler.compileTerm(term, variables);
    const { code, widest } = this.compiler;
    if (code.length > this.code.length) this.code = grown(this.code, code.length);
    this.code.set(code.slice(this.loaded), this.loaded);
    this.loaded = code.length;
    if (widest > this.stack.length) this.stack = grown(this.stack, widest);
    return (values, maxSteps) => {
      for (let index = 0; index < variables.length; index++) this.stack[index] = values[index];
      return this.run(start, maxSteps);
    };
  }

  decider(literals: readonly Literal[], variables: readonly string[]): Decider {
    const tests = literals.map(({ left, right, equal }) => ({
      ...{ left: this.evaluator(left, variables), right: this.evaluator(right, variables), equal },
    }));
    return (values, maxSteps) => {
      let all: boolean | undefined = true;
      for (const { left, right, equal } of tests) {
        const holds = this.heap.decide(left(values, maxSteps), right(values, maxSteps), equal);
        if (holds === false) return false;
        all &&= holds;
      }
      return all;
    };
  }

  private run(start: number, maxSteps: number): number {
    const { code, heap, lastUse } = this;
    const { table } = heap;
    const { entries, widest } = this.compiler;
    let { stack } = this;
    let [at, frame, steps, work] = [start, 0, 0, 0];
    let pause = Math.min(maxSteps, CHECK_EVERY);
    for (;;) {
      switch (code[at] as Op) {
        case Op.Match: {
          const { cells } = table;
          const term = stack[frame + code[at + 2]];
          if (cells[term] >> 1 !== code[at + 3]) {
            at = code[at + 1];
            break;
          }
          const target = frame + code[at + 5];
          for (let field = code[at + 4] - 1; field >= 0; field--) stack[target + field] = cells[term + FIELDS + field];
          at += 6;
          break;
        }
        case Op.MatchRun: {
          const { cells } = table;
          const term = stack[frame + code[at + 2]];
          const fits = cells[term] >> 1 === code[at + 3] && cells[term + FIELDS + 1] >= code[at + 4];
          if (fits) stack[frame + code[at + 5]] = heap.peel(term, code[at + 4]);
          at = fits ? at + 6 : code[at + 1];
          break;
        }
        case Op.Same:
          at = stack[frame + code[at + 2]] === stack[frame + code[at + 3]] ? at + 4 : code[at + 1];
          break;
        case Op.Apart:
          at = heap.areApart(stack[frame + code[at + 2]], stack[frame + code[at + 3]]) ? at + 4 : code[at + 1];
          break;
        case Op.Use:
          lastUse[code[at + 1]] = steps;
          at += 2;
          break;
        case Op.Set:
          stack[frame + code[at + 2]] = code[at + 1];
          at += 3;
          break;
        case Op.Copy:
          stack[frame + code[at + 2]] = stack[frame + code[at + 1]];
          at += 3;
          break;
        case Op.Make:
          stack[frame + code[at + 3]] = heap.make(code[at + 1], stack, frame + code[at + 2]);
          at += 4;
          break;
        case Op.Wrap: {
          const times = code[at + 3] < 0 ? code[at + 4] : code[at + 4] * stack[frame + code[at + 3]];
          stack[frame + code[at + 5]] = heap.wrap(code[at + 1], stack[frame + code[at + 2]], times);
          at += 6;
          break;
        }
        case Op.Least:
          stack[frame + code[at + 2]] = Math.min(
            stack[frame + code[at + 2]],
            heap.timesOf(stack[frame + code[at + 1]]),
          );
          at += 3;
          break;
        case Op.Peel:
          stack[frame + code[at + 3]] = heap.peel(stack[frame + code[at + 1]], stack[frame + code[at + 2]]);
          at += 4;
          break;
        case Op.Loop:
          at = --stack[frame + code[at + 1]] > 0 ? code[at + 2] : at + 3;
          break;
        case Op.Call: {
          if (++steps > pause) pause = this.pause(steps, maxSteps);
          const callee = frame + code[at + 3];
          const known = this.recall(code[at + 1], callee, code[at + 2]);
          if (known !== 0) {
            stack[frame + code[at + 4]] = known;
            at += 5;
            break;
          }
          if (callee + widest > stack.length) stack = this.stack = grown(stack, callee + widest);
          stack[callee - LINK] = at + 5;
          stack[callee - LINK + 1] = frame;
          stack[callee - LINK + 2] = work++;
          frame = callee;
          at = entries[code[at + 1]];
          break;
        }
        case Op.Return: {
          const result = stack[frame + code[at + 3]];
          if (work - stack[frame - LINK + 2] >= WORTH_REMEMBERING) {
            this.remember(code[at + 1], frame, code[at + 2], result);
            work = stack[frame - LINK + 2];
          }
          at = stack[frame - LINK];
          frame = stack[frame - LINK + 1];
          stack[frame + code[at - 1]] = result;
          break;
        }
        case Op.Halt:
          return stack[code[at + 1]];
      }
    }
  }

  /** The result of a call, if it is remembered; else 0. */
  private recall(operator: number, frame: number, arity: number): number {
    const { stack, remembered } = this;
    for (let at = frame; at < frame + arity; at++) if (stack[at] > this.newestRemembered) return 0;
    const record = remembered.find(operator, stack, frame, arity, false);
    return record && remembered.cells[record + OWN];
  }

  private remember(operator: number, frame: number, arity: number, result: number): void {
    const { stack, remembered } = this;
    const record = remembered.find(operator, stack, frame, arity, true);
    remembered.cells[record + OWN] = result;
    for (let at = frame; at < frame + arity; at++) this.newestRemembered = Math.max(this.newestRemembered, stack[at]);
  }

  /** Gives the step of the next pause. */
  private pause(steps: number, maxSteps: number): number {
    this.monitor.checkpoint();
    if (steps <= maxSteps) return Math.min(maxSteps, steps + CHECK_EVERY);
    const looping = this.spec.axioms.filter((_, index) => this.lastUse[index] > maxSteps / 2);
    this.lastUse.fill(0);
    throw new OutOfSteps(maxSteps, looping);
  }
}
