import { Bridge } from './commands/bridge.js';
import { Check } from './commands/check.js';
import { Describe } from './commands/describe.js';
import { Example } from './commands/example.js';
import { List } from './commands/list.js';
import { New } from './commands/new.js';
import { Plan } from './commands/plan.js';
import { PluginsBuild, PluginsInstall, PluginsLink, PluginsList, PluginsUninstall } from './commands/plugins.js';
import { Rerun } from './commands/rerun.js';
import { Run } from './commands/run.js';
import { Serve, Ui } from './commands/serve.js';
import { Shell } from './commands/shell.js';
import { Worker } from './commands/worker.js';

/** The commands, as oclif finds them. Each loads its heavy parts only when it runs. */
export const commands = {
  run: Run,
  ui: Ui,
  shell: Shell,
  list: List,
  describe: Describe,
  check: Check,
  plan: Plan,
  rerun: Rerun,
  serve: Serve,
  worker: Worker,
  bridge: Bridge,
  example: Example,
  new: New,
  'plugins:install': PluginsInstall,
  'plugins:link': PluginsLink,
  'plugins:uninstall': PluginsUninstall,
  'plugins:list': PluginsList,
  'plugins:build': PluginsBuild,
};
