import { Describe } from './commands/describe.js';
import { List } from './commands/list.js';
import { Run } from './commands/run.js';

/** The commands, as oclif finds them. Each loads its heavy parts only when it runs. */
export const commands = { run: Run, list: List, describe: Describe };
