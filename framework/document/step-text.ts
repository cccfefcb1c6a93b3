// Steps as a user would type them.
import type { Registry } from '../registry/registry.js';
import { stepText } from '../workflow/arguments.js';
import { type DocumentStep, refKey, type StepList, SWEEP } from './document.js';

const isSimple = (item: unknown): boolean => typeof item === 'string' && /^[^,[][^,]*$/.test(item);

/** With its parameters, and without its inputs. */
export function textOf({ use, args }: Pick<DocumentStep, 'use' | 'args'>): string {
  if (use === SWEEP) return String(args.text);
  const words = Object.entries(args).map(([key, value]) => ({
    key: key === 'file' ? undefined : key,
    given: { value: Array.isArray(value) && value.length > 0 && value.every(isSimple) ? value.join(',') : value },
  }));
  return stepText(use, words);
}

/** The objects before a step that one of its inputs could take, newest first. */
function fittingBefore(registry: Registry, steps: StepList, step: DocumentStep, port: string): string[] {
  const type = registry.all.get(step.use)?.inputs[port] ?? '';
  return steps
    .slice(0, steps.indexOf(step))
    .reverse()
    .flatMap(({ name, outputs }) =>
      Object.keys(outputs).flatMap((key) =>
        registry.route(registry.lineage(outputs[key]), type) ? `${name}.${key}` : [],
      ),
    );
}

/** The optional inputs that a step goes without, though an earlier object would fit. */
export function declinedInputs(registry: Registry, steps: StepList, step: DocumentStep): string[] {
  const taken = Object.values(step.inputs).map(refKey);
  return step.unbound.filter((port) =>
    fittingBefore(registry, steps, step, port).some((each) => !taken.includes(each)),
  );
}

/** Flattened steps as those of one chain. An input is named only where the newest object of its type would be another. */
export function chainTexts(registry: Registry, steps: StepList): string[] {
  const named = new Set<string>();
  const texts = steps.map((step) => {
    const bindings = Object.entries(step.inputs).flatMap(([port, from]) => {
      if (fittingBefore(registry, steps, step, port)[0] === refKey(from)) return [];
      named.add(from.step);
      return `${port}=@${refKey(from)}`;
    });
    return [textOf(step), ...bindings, ...declinedInputs(registry, steps, step).map((port) => `${port}=`)].join(' ');
  });
  return texts.map((text, index) => (named.has(steps[index].name) ? `${text} as ${steps[index].name}` : text));
}
