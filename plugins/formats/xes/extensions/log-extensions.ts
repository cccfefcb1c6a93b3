import { type ExtensionDefinition, type LogHeader, Table, Tabular } from 'sluice-pm/sdk';
import type { ExtensionCatalogue, ExtensionSearch } from './catalogue.js';

/** The extensions that a log declares, with what each defines. */
export class LogExtensions extends Tabular {
  static override readonly typeId: string = 'LogExtensions';

  /** `source` says where a definition came from; it is `null`, and `attributes` is empty, if none was found. */
  constructor(readonly extensions: readonly (ExtensionDefinition & { readonly source: string | null })[]) {
    super();
  }

  toTable(): Table<object> {
    const rows = this.extensions.map(({ name, prefix, source, attributes }) => {
      const keys = Object.values(attributes).flatMap((types) =>
        Object.entries(types).map(([key, type]) => `${key} (${type})`),
      );
      return { name, prefix, source, attributes: [...new Set(keys)] };
    });
    return new Table(
      rows,
      ['name', 'prefix', 'source', 'attributes'].map((key) => ({ key })),
    );
  }

  toJSON(): LogExtensions['extensions'] {
    return this.extensions;
  }
}

export async function describeExtensions(
  declared: LogHeader['extensions'],
  catalogue: ExtensionCatalogue,
  search: ExtensionSearch,
): Promise<LogExtensions> {
  const extensions: LogExtensions['extensions'][number][] = [];
  for (const { name, prefix, uri } of declared) {
    const found = await catalogue.find(
      { name, prefix, uri },
      { ...search, download: search.download && !isStatistics(uri) },
    );
    extensions.push({
      name,
      prefix,
      uri,
      attributes: found?.definition.attributes ?? {},
      source: found?.source ?? null,
    });
  }
  return new LogExtensions(extensions);
}

/** The logs of the 4TU archive declare these for the figures in their headers. They define nothing of cases or events. */
export function isStatistics(uri: string): boolean {
  return /^https?:\/\/(www\.)?xes-standard\.org\/meta_/.test(uri);
}
