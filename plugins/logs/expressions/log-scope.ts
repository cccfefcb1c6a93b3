// Turns an expression into a function of a log's cases or events. Every name is checked before any row is read.

import { didYouMean, type EventLog, Keys, requireAttribute, SluiceError } from 'sluice-pm/sdk';
import { chainGetter, junctionGetter } from './chains.js';
import { attributeGetter, CASE_NAMES, codesOfCase, EVENT_NAMES, type Getter, repeatsGetter } from './names.js';
import { type Expression, mistake, parseExpression } from './parse.js';
import { prefixesOf, type Stop, stopAfter } from './prefixes.js';
import { AGGREGATES, equal, finite, Mismatch, OPERATIONS, truthOf, type Value } from './values.js';

/** What an expression is about. */
export type Level = 'case' | 'event';

type Call = Extract<Expression, { kind: 'call' }>;

const OF_TRACES = new Map<string, (trace: readonly number[], codes: readonly number[]) => boolean>([
  ['has', (trace, codes) => codes.some((code) => trace.includes(code))],
  [
    'follows',
    (trace, codes) => trace.reduce((found, code) => found + Number(code === codes[found]), 0) === codes.length,
  ],
  ['directly', (trace, codes) => trace.some((_, from) => codes.every((code, at) => trace[from + at] === code))],
]);
const FUNCTIONS = [
  ...OF_TRACES.keys(),
  'between',
  'repeats',
  'within',
  'before',
  'any',
  'all',
  'count',
  ...AGGREGATES.keys(),
  'if',
  'missing',
  ...OPERATIONS.keys(),
].filter((name) => /^\w/.test(name));

/**
 * Compiles an expression for the cases or the events of a log. The function takes the index of a case and, for
 * events, that of one of its events. As a `condition`, anything but true, false or no value is an error.
 */
export function compileOn(
  log: EventLog,
  text: string,
  { level, condition, warn }: { level: Level; condition?: boolean; warn: (message: string) => void },
): (caseIndex: number, event: number) => Value {
  const compiler = new Compiler(log, text, warn);
  const expression = parseExpression(text);
  return condition ? compiler.condition(expression, level) : compiler.compile(expression, level);
}

/** A value as an expression spells it. */
export function literalOf(value: string | number | boolean): string {
  return typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : String(value);
}

/** An attribute's key as an expression spells it. */
export function nameOf(key: string): string {
  const isPlain = /^[\p{L}_][\p{L}\p{N}_:.]*$/u.test(key) && !/^(and|or|not|in|true|false)$/i.test(key);
  return isPlain ? key : `\`${key.replaceAll('`', '``')}\``;
}

export class Compiler {
  constructor(
    private readonly log: EventLog,
    private readonly text: string,
    private readonly warn: (message: string) => void,
  ) {}

  compile(expression: Expression, level: Level): Getter {
    if (expression.kind === 'literal') return () => expression.value;
    if (expression.kind === 'name') return this.named(expression.name, expression.at, level);
    if (expression.kind === 'chain')
      return chainGetter(expression, this.log.clock, (term) => this.compile(term, level), this.placed.bind(this));
    const getter =
      this.logic(expression, level) ??
      this.overEvents(expression) ??
      this.overTrace(expression) ??
      this.overPrefix(expression);
    return this.placed(expression, getter ?? this.operation(expression, level));
  }

  condition(expression: Expression, level: Level): (caseIndex: number, event: number) => boolean {
    const get = this.compile(expression, level);
    return this.placed(expression, (index, event) => truthOf(get(index, event)));
  }

  protected placed<T>(
    { at }: { at: number },
    get: (index: number, event: number) => T,
  ): (index: number, event: number) => T {
    return (index, event) => {
      try {
        return get(index, event);
      } catch (error) {
        if (!(error instanceof Mismatch)) throw error;
        throw mistake(this.text, at, `in case ${this.log.caseAt(index).id}, ${error.message}`);
      }
    };
  }

  protected named(name: string, at: number, level: Level): Getter {
    const { log } = this;
    const { caseAttributes: cases, eventAttributes: events } = log;
    if (level === 'event' && events.has(name)) {
      const get = attributeGetter(events, name);
      return (_, event) => get(event);
    }
    const ofEvents = level === 'event' ? EVENT_NAMES.get(name) : undefined;
    if (ofEvents) return ofEvents(log);
    const key = cases.has(name) ? name : name.replace(/^case:/, '');
    if (cases.has(key)) return attributeGetter(cases, key);
    const ofCases = CASE_NAMES.get(key);
    if (ofCases) return ofCases(log);
    // A filter may leave no case, and with that no attribute.
    if (log.caseCount === 0) return () => undefined;
    if (events.has(name) || EVENT_NAMES.has(name)) {
      const spelt = nameOf(name);
      throw mistake(
        this.text,
        at,
        `"${name}" belongs to events. Write any(${spelt} = …), sum(${spelt}) or first(${spelt}).`,
      );
    }
    const hint = didYouMean(name, [...cases.keys(), ...events.keys(), ...CASE_NAMES.keys(), ...EVENT_NAMES.keys()]);
    throw mistake(this.text, at, `the log has no attribute "${name}".${hint || ' If it is text, put it in quotes.'}`);
  }

  private arity({ name, args, at }: Call, least: number, most = least): void {
    if (args.length >= least && args.length <= most) return;
    const wanted = most === least ? least : most > least + 1 ? `${least} or more` : `${least} or ${most}`;
    throw mistake(this.text, at, `${name} takes ${wanted} argument${most === 1 ? '' : 's'}, not ${args.length}.`);
  }

  /** These can do with a missing value. */
  private logic(call: Call, level: Level): Getter | undefined {
    const { name, args } = call;
    if (name === 'and' || name === 'or' || name === 'not') {
      const parts = args.map((arg) => this.condition(arg, level));
      return name === 'not' ? (index, event) => !parts[0](index, event) : junctionGetter(name, parts);
    }
    if (name !== 'if' && name !== 'missing' && name !== 'in') return undefined;
    if (name !== 'in') this.arity(call, name === 'if' ? 3 : 1);
    const first = name === 'if' ? this.condition(args[0], level) : this.compile(args[0], level);
    const rest = args.slice(1).map((arg) => this.compile(arg, level));
    if (name === 'missing') return (index, event) => first(index, event) === undefined;
    if (name === 'if') return (index, event) => rest[first(index, event) ? 0 : 1](index, event);
    return (index, event) => {
      const value = first(index, event);
      const options = rest.flatMap((get, at) => beside(value, args[at + 1], get(index, event)) ?? []);
      return value === undefined ? undefined : options.some((option) => equal(value, option));
    };
  }

  private overEvents(call: Call): Getter | undefined {
    const { name, args } = call;
    const aggregate = AGGREGATES.get(name);
    if (!aggregate && !['any', 'all', 'count'].includes(name)) return undefined;
    this.arity(call, 1, aggregate ? 2 : 1);
    const { offsets } = this.log;
    const test = aggregate ? args[1] : args[0];
    const passes = test ? this.eventTest(test) : () => true;
    const get = aggregate ? this.compile(args[0], 'event') : () => true;
    return oncePerCase((index) => {
      const [first, end] = [offsets.get(index), offsets.get(index + 1)];
      const values: Exclude<Value, undefined>[] = [];
      for (let event = first; event < end; event++) {
        const value = passes(index, event) ? get(index, event) : undefined;
        if (value !== undefined) values.push(value);
      }
      if (aggregate) return aggregate(values);
      return name === 'count' ? values.length : name === 'any' ? values.length > 0 : values.length === end - first;
    });
  }

  /** Where a condition on events is due, a text stands for its activity. */
  private eventTest(test: Expression): (index: number, event: number) => boolean {
    if (test.kind !== 'literal' || typeof test.value !== 'string') return this.condition(test, 'event');
    const [code, { activityCodes }] = [this.activity(test), this.log];
    return (_, event) => activityCodes.get(event) === code;
  }

  private overTrace(call: Call): Getter | undefined {
    const { log } = this;
    const check = OF_TRACES.get(call.name);
    if (call.name === 'repeats') {
      this.arity(call, 1, Number.POSITIVE_INFINITY);
      return repeatsGetter(
        log,
        call.args.map((arg) => this.activity(arg)),
      );
    }
    if (!check && call.name !== 'between') return undefined;
    this.arity(call, call.name === 'has' ? 1 : 2, check ? Number.POSITIVE_INFINITY : 2);
    const codes = call.args.map((arg) => this.activity(arg));
    if (check) return oncePerCase((index) => check(codesOfCase(log, index), codes));
    requireAttribute(log, 'event', Keys.time, 'between needs times.');
    const { times, startTimes, offsets, clock } = log;
    return oncePerCase((index) => {
      const [trace, offset] = [codesOfCase(log, index), offsets.get(index)];
      const from = trace.indexOf(codes[0]);
      const to = from < 0 ? -1 : trace.indexOf(codes[1], from + 1);
      return to < 0
        ? undefined
        : finite(Math.max(0, clock.seconds(times.get(offset + from), startTimes.get(offset + to))));
    });
  }

  /** `within(2d, x)` and `before('Pay', x)` take x of a case as it stood then. */
  private overPrefix(call: Call): Getter | undefined {
    if (call.name !== 'within' && call.name !== 'before') return undefined;
    this.arity(call, 2, call.name === 'within' ? 2 : Number.POSITIVE_INFINITY);
    const bounds = call.args.slice(0, -1);
    const inner = call.args[bounds.length];
    // Its names are checked against the whole log, since the prefixes may lack an activity or an attribute.
    this.compile(inner, 'case');
    const prefixes = prefixesOf(this.log, call.name === 'within' ? this.stopAfter(bounds[0]) : this.stopAt(bounds));
    try {
      return new Compiler(prefixes, this.text, () => {}).compile(inner, 'case');
    } catch (error) {
      if (error instanceof SluiceError) return () => undefined;
      throw error;
    }
  }

  private stopAfter(limit: Expression): Stop {
    if (limit.kind !== 'literal' || typeof limit.value !== 'number')
      throw mistake(this.text, limit.at, 'expected a duration, such as 2d.');
    requireAttribute(this.log, 'event', Keys.time, 'within needs times.');
    return stopAfter(this.log, limit.value);
  }

  private stopAt(conditions: readonly Expression[]): Stop {
    const tests = conditions.map((condition) => this.eventTest(condition));
    return (index, event) => tests.some((test) => test(index, event));
  }

  private activity(arg: Expression): number {
    if (arg.kind !== 'literal') throw mistake(this.text, arg.at, "expected an activity in quotes, such as 'Pay'.");
    const [name, { activities }] = [String(arg.value), this.log];
    if (!activities.includes(name)) this.warn(`The log has no activity "${name}".${didYouMean(name, activities)}`);
    return activities.indexOf(name);
  }

  private operation(call: Call, level: Level): Getter {
    const [arity, apply] = OPERATIONS.get(call.name) ?? [];
    if (!arity || !apply) {
      const hint = didYouMean(call.name, FUNCTIONS) || ` There are: ${FUNCTIONS.join(', ')}.`;
      throw mistake(this.text, call.at, `there is no function "${call.name}".${hint}`);
    }
    this.arity(call, arity);
    const [first, second = () => 0] = call.args.map((arg) => this.compile(arg, level));
    const { clock } = this.log;
    const isEquality = call.name === '=' || call.name === '!=';
    return (index, event) => {
      const [a, b] = [first(index, event), second(index, event)];
      if (a === undefined || b === undefined) return undefined;
      return apply(isEquality ? [beside(b, call.args[0], a), beside(a, call.args[1], b)] : [a, b], clock);
    };
  }
}

/** A whole number that is compared with text stands for its digits as written, so that no id passes through a float. */
function beside<T extends Value>(other: Value, expression: Expression, value: T): T | string {
  return (typeof other === 'string' && expression.kind === 'literal' && expression.digits) || value;
}

/** Keeps an aggregate within a condition on events from going over its case again for each of them. */
function oncePerCase(compute: (index: number) => Value): Getter {
  let [known, value]: [number, Value] = [-1, undefined];
  return (index) => {
    if (index !== known) [value, known] = [compute(index), index];
    return value;
  };
}
