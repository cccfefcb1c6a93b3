// The JSON of MINERful: {"tasks": […], "constraints": [{"template": "Response", "parameters": [["a"], ["b"]]}]}.
// Its parameters are in the order of a .decl file, so in a precedence the activation is the second.
import { InputError, SluiceError } from 'sluice-pm/sdk';
import { type Rule, Rules } from './rules.js';
import { countOf, templateNamed } from './spellings.js';
import { isUnary } from './templates.js';

const EXAMPLE = 'A constraint looks like: {"template": "Response", "parameters": [["Pay"], ["Ship"]]}';

const fieldsOf = (value: unknown): Record<string, unknown> => (typeof value === 'object' ? { ...value } : {});
const isName = (value: unknown): value is string => typeof value === 'string' && value.trim() !== '';

/** Reads a model. `file` names the text in errors. */
export function parseMinerful(text: string, file: string): Rules {
  const { tasks, constraints } = fieldsOf(parseJson(text, file));
  if (!Array.isArray(constraints)) throw new InputError({ file }, 'it has no list of "constraints".', EXAMPLE);
  const rules = constraints.map((constraint, index) => {
    try {
      return ruleOf(fieldsOf(constraint));
    } catch (error) {
      if (!(error instanceof SluiceError)) throw error;
      throw new InputError({ file }, `in constraint ${index + 1}, ${error.message}`, EXAMPLE);
    }
  });
  return new Rules(rules, Array.isArray(tasks) ? tasks.filter(isName) : []);
}

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(
      { file },
      `it is not JSON: ${(error as SyntaxError).message}.`,
      'Mend it there, or export it again.',
    );
  }
}

function ruleOf(constraint: Record<string, unknown>): Rule {
  const { template: name, parameters, tr_confidence: confidence, tr_coverage: support } = constraint;
  if (!isName(name)) throw new SluiceError('"template" is missing.');
  const spelt = templateNamed(name);
  const sets = Array.isArray(parameters) ? parameters.map((set): unknown[] => [set].flat()) : [];
  const activities = sets.flat();
  const arity = isUnary(spelt.template) ? 1 : 2;
  if (sets.length !== arity || sets.some((set) => set.length === 0) || !activities.every(isName))
    throw new SluiceError(`${name} needs ${arity === 1 ? 'one activity' : 'two activities'} as its "parameters".`);
  if (activities.length > arity)
    throw new SluiceError(
      `${name} on ${JSON.stringify(parameters)} is branched, which is not supported. ` +
        'Give its activities one name, here and with rename-activities, or mine without branching.',
    );
  // Its measures by traces are those of declare-miner. The others count events.
  const isMeasured = typeof confidence === 'number' && typeof support === 'number';
  return { template: spelt.template, activities, ...countOf(spelt), ...(isMeasured && { confidence, support }) };
}
