// Variables are filled in after parsing, so a value is never read as syntax, whatever it holds.

import { isRecord } from '../../files/json.js';
import type { Given } from '../../registry/params.js';
import { plainText } from '../arguments.js';
import { type Argument, callsOf, type StepSyntax } from '../chain.js';

type Values = Readonly<Record<string, unknown>>;

/** `${name}`, or `$${` for a literal `${`. */
const VARIABLE = /\$\$\{|\$\{([^{}]*)\}/g;

export function variablesIn(step: StepSyntax): string[] {
  const names: string[] = [];
  const spy = new Proxy({}, { get: (_, name: string) => void names.push(name) });
  for (const given of callsOf(step)
    .flatMap(({ args }) => args)
    .flatMap(({ choices }) => choices))
    fillGiven(given, spy);
  return names;
}

export function fillVariables(step: StepSyntax, values: Values): StepSyntax {
  const calls = callsOf(step).map(({ id, args }) => ({
    id,
    args: args.map((argument) => fillArgument(argument, values)),
  }));
  return { ...step, ...calls[0], ...(step.alternatives && { alternatives: calls }) };
}

/** Text that stays as it is when variables are filled in. */
export function withoutVariables(text: string): string {
  return text.replaceAll('${', () => '$${');
}

function fillArgument(argument: Argument, values: Values): Argument {
  const choices = argument.choices.map((given) => fillGiven(given, values));
  const [first] = choices;
  // A sweep over one variable that holds a list tries each of its items.
  const list =
    argument.swept && choices.length === 1 && 'text' in argument.choices[0] && 'value' in first && first.value;
  if (!Array.isArray(list) || list.length === 0) return { ...argument, choices };
  return {
    ...argument,
    choices: list.map((value) => (typeof value === 'object' ? { value } : { text: String(value) })),
  };
}

function fillGiven(given: Given, values: Values): Given {
  if ('reference' in given) return given;
  if ('value' in given) return { value: fill(given.value, values) };
  const value = fill(given.text, values);
  return typeof value === 'object' ? { value } : { text: String(value) };
}

function fill(data: unknown, values: Values): unknown {
  if (Array.isArray(data)) return data.map((item) => fill(item, values));
  if (isRecord(data)) return Object.fromEntries(Object.entries(data).map(([key, item]) => [key, fill(item, values)]));
  if (typeof data !== 'string') return data;
  const whole = /^\$\{([^{}]*)\}$/.exec(data);
  if (whole) return values[whole[1]];
  return data.replace(VARIABLE, (_, name?: string) => (name === undefined ? '${' : plainText({ value: values[name] })));
}
