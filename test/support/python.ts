import { spawnSync } from 'node:child_process';

export const PYTHON = process.env.SLUICE_PYTHON || 'python3';

/** The interpreter, if it has these modules. */
export function pythonWith(...modules) {
  const check = `import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, sys.argv[1:])))`;
  return spawnSync(PYTHON, ['-c', check, ...modules]).status === 0 ? PYTHON : undefined;
}

/** A zombie has ended too. */
export function isRunning(pid) {
  const { stdout } = spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' });
  return /^\s*[^Z\s]/.test(stdout);
}
