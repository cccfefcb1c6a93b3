// Runs a tree from another syntax, such as Declare's conditions, on the evaluator of expressions.
import type { EventLog } from 'sluice-pm/sdk';
import { Compiler } from './log-scope.js';
import type { Getter } from './names.js';
import type { Expression } from './parse.js';
import { Mismatch } from './values.js';

/** Compiles a tree whose names the caller explains. An operator on values of the wrong type gives a missing value. */
export function compileLeniently(log: EventLog, expression: Expression, getterOf: (name: string) => Getter): Getter {
  return new LenientCompiler(log, getterOf).compile(expression, 'event');
}

class LenientCompiler extends Compiler {
  constructor(
    log: EventLog,
    private readonly getterOf: (name: string) => Getter,
  ) {
    super(log, '', () => {});
  }

  protected override named(name: string): Getter {
    return this.getterOf(name);
  }

  protected override placed<T>(_: unknown, get: (index: number, event: number) => T): typeof get {
    return (index, event) => {
      try {
        return get(index, event);
      } catch (error) {
        if (!(error instanceof Mismatch)) throw error;
        // Only operators throw, and each of them may give a missing value.
        return undefined as T;
      }
    };
  }
}
