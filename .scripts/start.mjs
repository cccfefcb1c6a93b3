// Runs the main job on the example log, and says where the report is.
import { spawnSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';

const chain = 'read docs/examples/example.xes | discover | align | write report.html';
console.log(`sluice run "${chain}"`);
const { status } = spawnSync(process.execPath, ['dist/sluice.js', 'run', chain], { stdio: 'inherit' });
if (status === 0) console.log(`Open the report in a browser: ${pathToFileURL('report.html')}`);
process.exitCode = status ?? 1;
