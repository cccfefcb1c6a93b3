import { delimiter } from 'node:path';
import { Analyser, type Context, EventLog, type ExtensionDefinition, Service, Type } from 'sluice-pm/sdk';
import { Catalogue, type ExtensionCatalogue, RegisteredExtensions, XesCatalogue } from './extensions/catalogue.js';
import { describeExtensions, LogExtensions } from './extensions/log-extensions.js';
import { downloadParam } from './params.js';

@Service({
  id: 'xes-catalogue',
  summary: 'Finds the definitions of XES extensions, and parses each once.',
  provides: XesCatalogue,
  inject: [RegisteredExtensions],
})
export class CatalogueService extends Catalogue {
  constructor(registered: ExtensionDefinition[]) {
    super(registered);
  }
}

@Analyser({
  id: 'xes-extensions',
  title: "List a log's XES extensions",
  summary: 'Lists the XES extensions that a log declares, with the attributes that each defines.',
  examples: ['read example.xes | xes-extensions'],
  inputs: { log: EventLog },
  outputs: { extensions: LogExtensions },
  inject: [XesCatalogue],
  params: {
    folders: Type.Array(Type.String(), {
      default: ['.'],
      description: 'Folders of .xesext files. Those in SLUICE_XES_EXTENSIONS are searched after them.',
    }),
    download: downloadParam,
  },
})
export class ListExtensions {
  constructor(private readonly catalogue: ExtensionCatalogue) {}

  async run({ log, folders, download }: { log: EventLog; folders: string[]; download: boolean }, context: Context) {
    const configured = process.env.SLUICE_XES_EXTENSIONS?.split(delimiter).filter(Boolean) ?? [];
    const search = { folders: [...folders, ...configured], download, open: context.open };
    return { extensions: await describeExtensions(log.header.extensions, this.catalogue, search) };
  }
}
