// Compiles rules and terms into instructions for the machine. Operands are registers of the current frame.
import type { Axiom } from '../spec/elaborate.js';
import type { Specification } from '../spec/specification.js';
import { type Operator, same, type Term } from '../spec/term.js';
import type { Heap } from './heap.js';

/** The instructions, with their operands. A test that fails jumps to `else`. */
export enum Op {
  /** else, source, operator, arity, first target */
  Match,
  /** else, source, operator, times, target */
  MatchRun,
  /** else, left, right */
  Same,
  /** else, left, right */
  Apart,
  /** axiom: notes that it is in use */
  Use,
  /** value, target */
  Set,
  /** source, target */
  Copy,
  /** operator, first source, target */
  Make,
  /** operator, source, register with a count, factor, target */
  Wrap,
  /** source, target: lowers the target to the number of repeats at the source's head */
  Least,
  /** source, register with a count, target */
  Peel,
  /** register with a count, start: counts down, and jumps back until it is 0 */
  Loop,
  /** operator, arity, first argument, target: the arguments become the first registers of the new frame */
  Call,
  /** operator, arity, source */
  Return,
  /** source */
  Halt,
}

/** The cells below a frame: where to return to, the caller's frame, and the work done before the call. */
export const LINK = 3;

export class Compiler {
  readonly code: number[] = [];
  /** Where each operator's rules start. */
  readonly entries: Int32Array;
  /** No frame has more registers. */
  widest = 0;
  private registers = new Map<string, number>();
  private top = 0;

  constructor(
    private readonly spec: Specification,
    private readonly heap: Heap,
  ) {
    this.entries = Int32Array.from(spec.operators, (operator) => this.compileOperator(operator));
  }

  /** The start of code that normalises a term, given values for its variables in this order. */
  compileTerm(term: Term, variables: readonly string[]): number {
    const start = this.code.length;
    [this.registers, this.top] = [new Map(variables.map((name, index) => [name, index])), 0];
    this.reserve(variables.length);
    const result = this.valueOf(term);
    this.code.push(Op.Halt, result);
    return start;
  }

  private compileOperator(operator: Operator): number {
    const { code, spec } = this;
    const [start, arity] = [code.length, operator.takes.length];
    for (const rule of spec.rulesOf(operator)) {
      [this.registers, this.top] = [new Map(), 0];
      this.reserve(arity);
      const exits: number[] = [];
      this.matchArguments(rule.pattern, exits);
      code.push(Op.Use, spec.axioms.indexOf(rule));
      for (const { left, right, equal } of rule.tests) {
        const [a, b] = [this.valueOf(left), this.valueOf(right)];
        exits.push(code.push(equal ? Op.Same : Op.Apart, 0, a, b) - 3);
      }
      const result = this.leap(rule) ?? this.valueOf(rule.right);
      code.push(Op.Return, operator.index, arity, result);
      for (const exit of exits) code[exit] = code.length;
    }
    // No rule applies, so the term stays as it is.
    this.widest = Math.max(this.widest, arity + 1);
    code.push(Op.Make, operator.index, 0, arity, Op.Return, operator.index, arity, arity);
    return start;
  }

  private matchArguments({ operator, args, times }: Term, exits: number[]): void {
    if (times > 1) this.match({ operator, args, times: times - 1 } as Term, 0, exits);
    else for (const [position, arg] of args.entries()) this.match(arg, position, exits);
  }

  private match({ operator, name, args, times }: Term, source: number, exits: number[]): void {
    if (!operator) return void this.registers.set(name, source);
    const target = this.reserve(args.length);
    const isRun = args.length === 1;
    exits.push(
      this.code.push(isRun ? Op.MatchRun : Op.Match, 0, source, operator.index, isRun ? times : args.length, target) -
        5,
    );
    for (const [position, arg] of args.entries()) this.match(arg, target + position, exits);
  }

  /** The register that will hold a term's normal form. */
  private valueOf(term: Term): number {
    return term.operator ? this.into(term, this.reserve(1)) : (this.registers.get(term.name) as number);
  }

  private into(term: Term, target: number): number {
    const { code, top } = this;
    const { operator, args, times } = term;
    const constant = this.constantOf(term);
    if (constant) code.push(Op.Set, constant, target);
    else if (!operator) code.push(Op.Copy, this.valueOf(term), target);
    else if (this.spec.rulesOf(operator).length > 0 && times > 1) {
      const counter = this.reserve(1);
      this.into(args[0], target);
      const start = code.push(Op.Set, times, counter);
      const first = this.reserve(LINK + 1) + LINK;
      code.push(Op.Copy, target, first, Op.Call, operator.index, 1, first, target, Op.Loop, counter, start);
    } else if (this.spec.rulesOf(operator).length > 0) {
      const first = this.reserve(LINK + args.length) + LINK;
      for (const [position, arg] of args.entries()) this.into(arg, first + position);
      code.push(Op.Call, operator.index, args.length, first, target);
    } else if (args.length === 1) {
      this.into(args[0], target);
      code.push(Op.Wrap, operator.index, target, -1, times, target);
    } else {
      const first = this.reserve(args.length);
      for (const [position, arg] of args.entries()) this.into(arg, first + position);
      code.push(Op.Make, operator.index, first, target);
    }
    this.top = top;
    return target;
  }

  /** A constant, or a repeat of one, that no rule rewrites; else 0. */
  private constantOf({ operator, args, times }: Term): number {
    if (!operator || args.length > 1 || this.spec.rulesOf(operator).length > 0) return 0;
    if (args.length === 0) return this.heap.make(operator.index, this.entries, 0);
    const inner = args[0].args.length === 0 && this.constantOf(args[0]);
    return inner ? this.heap.wrap(operator.index, inner, times) : 0;
  }

  /**
   * A rule such as `plus(suc($x), $y) = suc(plus($x, $y))` applies again and again while its arguments have repeats
   * to take off. All those steps are taken as one, provided that no earlier rule could come between them.
   */
  private leap(rule: Axiom): number | undefined {
    const { spec, code } = this;
    const { pattern, right } = rule;
    const operator = pattern.operator as Operator;
    const outer = spec.isFree(right.operator) && right.args.length === 1 ? right : undefined;
    const call = outer?.args[0] ?? right;
    const isPeeled = pattern.args.map((arg) => arg.args.length === 1 && arg.times === 1 && spec.isFree(arg.operator));
    const bare = pattern.args.map((arg, position) => (isPeeled[position] ? arg.args[0] : arg));
    const isSelfCall = call.operator === operator && call.times === 1 && pattern.times === 1;
    if (rule.tests.length > 0 || !isSelfCall || !isPeeled.includes(true)) return undefined;
    if (!bare.every((arg, position) => !arg.operator && same(arg, call.args[position]))) return undefined;
    const rules = spec.rulesOf(operator);
    const cannotMatch = ({ pattern: { args, times } }: Axiom): boolean =>
      times === 1 && args.some((arg, at) => isPeeled[at] && arg.operator && arg.operator !== pattern.args[at].operator);
    if (!rules.slice(0, rules.indexOf(rule)).every(cannotMatch)) return undefined;

    const [count, result] = [this.reserve(1), this.reserve(1)];
    const first = this.reserve(LINK + bare.length) + LINK;
    code.push(Op.Set, 2 ** 31 - 1, count);
    for (const position of bare.keys()) if (isPeeled[position]) code.push(Op.Least, position, count);
    for (const position of bare.keys()) {
      code.push(...(isPeeled[position] ? [Op.Peel, position, count] : [Op.Copy, position]), first + position);
    }
    code.push(Op.Call, operator.index, bare.length, first, result);
    if (outer) code.push(Op.Wrap, (outer.operator as Operator).index, result, count, outer.times, result);
    return result;
  }

  private reserve(count: number): number {
    this.top += count;
    this.widest = Math.max(this.widest, this.top);
    return this.top - count;
  }
}
