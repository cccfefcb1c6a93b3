import { resolve } from 'node:path';
import { Args } from '@oclif/core';
import { messageOf, SluiceError, UsageError } from '../../../sdk/plugin/errors.js';
import { loadConfigs } from '../../registry/config.js';
import { choosePackage, pinsOf, versionIn } from '../../registry/packages/add-packages.js';
import { installations } from '../../registry/packages/store.js';
import type { PluginSource } from '../../registry/registry.js';
import { jsonFlag, SluiceCommand } from '../sluice-command.js';
import { oneLine } from '../terminal/text.js';

const installer = () => import('../../registry/packages/install.js');
const folderArg = Args.string({ description: "The package's folder.", default: '.', ignoreStdin: true });

function summaryOf(verb: string, { origin, data }: PluginSource): string {
  return oneLine(`${verb} ${origin.name} ${origin.version}: ${data.plugins.map(({ id }) => id).join(', ')}.`);
}

export class PluginsInstall extends SluiceCommand {
  static override summary = 'Install a plugin package, apart from all others.';
  static override examples = [
    'sluice plugins install sluice-audit@1.2.0',
    'sluice plugins install ./sluice-audit-1.2.0.tgz',
  ];
  static override args = {
    package: Args.string({
      description: 'An npm name, a tarball or a folder. Without it, the packages that the configuration pins.',
      ignoreStdin: true,
    }),
  };

  async run(): Promise<void> {
    const { args } = await this.parse(PluginsInstall);
    const specs = args.package ? [args.package] : await missingPins();
    for (const spec of specs) this.print(summaryOf('Installed', await (await installer()).installPackage(spec)));
    if (specs.length === 0) this.print('Every pinned package is installed.');
    // Reports a clash now, while the user is looking.
    await this.registry();
  }
}

async function missingPins(): Promise<string[]> {
  const pins = pinsOf(await loadConfigs(process.cwd()));
  if (pins.length === 0) throw new UsageError('Name a package: an npm name, a tarball or a folder.');
  const specs: string[] = [];
  for (const { name, range } of pins) {
    if (typeof (await choosePackage(name, installations(), pins)) === 'string') specs.push(`${name}@${range}`);
  }
  return specs;
}

export class PluginsLink extends SluiceCommand {
  static override summary = 'Build a package and use it where it lies, while you work on it.';
  static override args = { folder: folderArg };

  async run(): Promise<void> {
    const { args } = await this.parse(PluginsLink);
    this.print(summaryOf('Linked', await (await installer()).linkPackage(args.folder)));
    await this.registry();
  }
}

export class PluginsUninstall extends SluiceCommand {
  static override summary = 'Remove an installed or linked package.';
  static override args = {
    name: Args.string({ description: "The package's name.", required: true, ignoreStdin: true }),
  };

  async run(): Promise<void> {
    const { args } = await this.parse(PluginsUninstall);
    (await installer()).uninstallPackage(args.name);
    this.print(`Removed ${oneLine(args.name)}.`);
  }
}

export class PluginsList extends SluiceCommand {
  static override summary = 'List the installed and linked packages.';
  static override flags = { json: jsonFlag };

  async run(): Promise<void> {
    const { flags } = await this.parse(PluginsList);
    const origins = [...(await this.registry()).all.values()].map(({ origin }) => origin);
    const packages = installations().map(({ name, folder, link = null }) => {
      const version = versionIn(folder);
      return {
        name,
        version,
        link,
        used: origins.some((origin) => origin.name === name && origin.version === version),
      };
    });
    const lines = packages.map(({ name, version, link, used }) =>
      oneLine(`${name} ${version}${link ? ` → ${link}` : ''}${used ? '' : ' (not in use here)'}`),
    );
    this.print(flags.json ? JSON.stringify(packages) : lines.join('\n') || 'No package is installed.');
  }
}

export class PluginsBuild extends SluiceCommand {
  static override summary = 'Compile a package into dist, and write its registry.json.';
  static override args = { folder: folderArg };

  async run(): Promise<void> {
    const { args } = await this.parse(PluginsBuild);
    const { buildPackage } = await import('../../registry/packages/build-package.js');
    const { plugins } = await buildPackage(resolve(args.folder)).catch((cause: unknown) => {
      throw new SluiceError(`${resolve(args.folder)} was not built: ${messageOf(cause)}`, { cause });
    });
    // npm pack prints its result on standard output, and runs this before.
    process.stderr.write(`Built ${plugins.map(({ id }) => id).join(', ')}.\n`);
  }
}
