import type { Highs } from 'highs';
import { type LinearModel, type LinearProgram, LinearSolver, Service } from 'sluice-pm/sdk';

@Service({
  id: 'highs',
  summary: 'Solves linear programs with HiGHS, compiled to WebAssembly.',
  provides: LinearSolver,
})
export class HighsSolver implements LinearSolver {
  private highs?: Promise<Highs>;

  async load(): Promise<(program: LinearProgram) => LinearModel> {
    // The package declares its module build as CommonJS, so the compiler expects one `default` too many.
    this.highs ??= import('highs').then((module) => (module.default as unknown as () => Promise<Highs>)());
    const highs = await this.highs;
    return (program) => modelOf(highs, program);
  }
}

function modelOf(highs: Highs, { rows, variables }: LinearProgram): LinearModel {
  const starts = [0];
  for (const { terms } of variables) starts.push(starts[starts.length - 1] + terms.length);
  const terms = variables.flatMap((variable) => variable.terms);
  const size = { numRows: rows, numCols: variables.length };
  const model = highs.createModel({
    ...size,
    colCost: variables.map(({ cost }) => cost),
    colLower: variables.map(() => 0),
    colUpper: variables.map(() => highs.infinity),
    rowLower: new Float64Array(rows),
    rowUpper: new Float64Array(rows),
    matrix: {
      ...size,
      format: 'csc',
      starts,
      indices: terms.map(([row]) => row),
      values: terms.map(([, factor]) => factor),
    },
  });
  // Presolving would throw away the basis that the next call starts from.
  model.options.set({ output_flag: false, presolve: 'off', solver: 'simplex' });
  const { optimal, infeasible } = highs.constants.modelStatus;
  return {
    solve(sums) {
      model.changeRowsBounds({ kind: 'range', from: 0, to: rows - 1 }, sums, sums);
      const { modelStatus } = model.run();
      if (modelStatus === optimal) return { cost: model.getObjectiveValue(), values: model.getSolution().colValue };
      return modelStatus === infeasible ? 'infeasible' : 'unknown';
    },
    dispose: () => model.dispose(),
  };
}
