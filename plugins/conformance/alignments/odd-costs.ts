// The methods assume that a deviation costs about 1 or more. These wrappers make them exact for other costs.
import { type Aligner, chooseAligner, type Settings } from './methods.js';
import { deviationsOf, type Outcome, type Problem } from './problem.js';

/** An aligner that is optimal for tiny costs, and that finds a case fitting even where deviating is free. */
export function alignerFor(problem: Problem, longest: number, settings: Settings): Aligner {
  const { net, logCosts, modelCosts } = problem;
  const costs = logCosts.concat(modelCosts.filter((_, index) => net.transitions[index].label !== null));
  const least = costs.reduce((low, cost) => (cost > 0 ? Math.min(low, cost) : low), 1);
  const aligner = least < 1 ? scaled(problem, least, longest, settings) : chooseAligner(problem, longest, settings);
  if (!costs.includes(0)) return aligner;
  const unitCosts = {
    ...problem,
    logCosts: logCosts.map(() => 1),
    modelCosts: net.transitions.map(({ label }) => Number(label !== null)),
  };
  let strict: Aligner | undefined;
  return {
    method: aligner.method,
    async align(trace) {
      const outcome = await aligner.align(trace);
      if (!('steps' in outcome)) return outcome;
      const { cost, fits } = deviationsOf(problem, trace, outcome.steps);
      if (fits || cost > 0) return outcome;
      // A free deviation ties with a perfect fit, and only costs above 0 show whether there is one.
      strict ??= chooseAligner(unitCosts, longest, settings);
      const second = await strict.align(trace);
      if ('steps' in second) return deviationsOf(problem, trace, second.steps).fits ? second : outcome;
      return second.atLeast > 0 ? outcome : second;
    },
  };
}

/** The solver takes 1e-7 for 0, so all costs grow until the least is 1 or more. A power of two rounds none of them. */
function scaled(problem: Problem, least: number, longest: number, settings: Settings): Aligner {
  const factor = 2 ** Math.min(900, Math.ceil(-Math.log2(least)));
  const [logCosts, modelCosts] = [problem.logCosts, problem.modelCosts].map((all) => all.map((cost) => cost * factor));
  const aligner = chooseAligner({ ...problem, logCosts, modelCosts }, longest, settings);
  const unscaled = (outcome: Outcome): Outcome =>
    'steps' in outcome ? outcome : { atLeast: outcome.atLeast / factor };
  return {
    method: aligner.method,
    align(trace) {
      const outcome = aligner.align(trace);
      return 'then' in outcome ? outcome.then(unscaled) : unscaled(outcome);
    },
  };
}
