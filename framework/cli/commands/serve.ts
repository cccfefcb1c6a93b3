import { Args, Flags } from '@oclif/core';
import { runFlags, SluiceCommand } from '../sluice-command.js';

const { plugin, timeout, memory, jobs, cache, queue } = runFlags;
const serverFlags = {
  root: Flags.string({
    description: 'The folder of the data. Nothing outside it can be read or written.',
    helpValue: 'DIR',
  }),
  ...{ plugin, timeout, memory, jobs, cache, queue },
  'max-results': Flags.integer({
    description: 'The memory for the results that the workbench keeps, for all users.',
    helpValue: 'MB',
    default: 1024,
    min: 0,
  }),
};
const port = (fallback: number) =>
  Flags.integer({
    description: 'The port; 0 picks a free one.',
    helpValue: 'N',
    default: fallback,
    min: 0,
    max: 65_535,
  });

export class Serve extends SluiceCommand {
  static override summary = 'Serve the workbench and the HTTP API.';
  static override description = 'The token is SLUICE_TOKEN, or a random one that is part of the printed address.';
  static override examples = ['sluice serve --port 8080 --root /srv/logs --timeout 600'];
  static override flags = {
    port: port(8080),
    ...serverFlags,
    host: Flags.string({ description: 'The address to listen on.', helpValue: 'ADDRESS', default: '127.0.0.1' }),
    'allow-host': Flags.string({
      description:
        'A name by which users call it, with the port of its proxy unless that is 80 or 443. Can be repeated.',
      helpValue: 'NAME',
      multiple: true,
      multipleNonGreedy: true,
    }),
    'user-header': Flags.string({
      description: 'The header in which a reverse proxy names the signed-in user.',
      helpValue: 'NAME',
    }),
    'max-upload': Flags.integer({
      description: 'The largest file that can be uploaded.',
      helpValue: 'MB',
      default: 2048,
      min: 0,
    }),
  };

  async run(): Promise<void> {
    const { flags } = await this.parse(Serve);
    const { serve } = await import('../serving.js');
    await serve({
      ...flags,
      allowHosts: flags['allow-host'],
      userHeader: flags['user-header'],
      maxUpload: flags['max-upload'],
    });
  }
}

export class Ui extends SluiceCommand {
  static override summary = 'Open the workbench in a browser.';
  static override description = 'A --plugin file is loaded again whenever it is saved. BROWSER names the browser.';
  static override examples = ['sluice ui orders.csv', 'sluice ui orders.xes --plugin my-miner.ts'];
  static override strict = false;
  static override args = {
    file: Args.string({ description: 'Files, workspaces or workflow files to open.', ignoreStdin: true }),
  };
  static override flags = { port: port(0), ...serverFlags };

  async run(): Promise<void> {
    const { flags, argv } = await this.parse(Ui);
    await (await import('../serving.js')).openWorkbench(argv as string[], flags);
  }
}
