/** What one step may use. */
export interface Limits {
  /** The seconds that one step may take. */
  readonly timeout?: number;
  /** The megabytes that one step may use: its heap and its typed arrays together. */
  readonly memory?: number;
}

/** How steps run. */
export interface RunSettings extends Limits {
  /** How many steps may run at once. The default is the number of cores. */
  readonly jobs?: number;
  /** A folder that keeps results, so that a step whose code, parameters and inputs are unchanged does not run again. */
  readonly cache?: string;
}

/** The content of a configuration file. */
export interface ConfigData {
  readonly version: number;
  readonly packages?: Readonly<Record<string, string>>;
  readonly plugins?: readonly string[];
  readonly defaults?: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
  readonly allow?: readonly string[];
  readonly deny?: readonly string[];
  readonly require?: readonly string[];
  readonly run?: RunSettings;
}

const list = (description: string): object => ({ type: 'array', items: { type: 'string' }, description });

export const CONFIG_SCHEMA = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'Sluice configuration',
  type: 'object',
  properties: {
    $schema: { type: 'string' },
    version: { const: 1, description: 'The version of this format.' },
    packages: {
      type: 'object',
      description: 'The version or range that each plugin package must have.',
      additionalProperties: { type: 'string' },
    },
    plugins: list("Plugin files and workflow files to add, from this file's folder."),
    defaults: {
      type: 'object',
      description: 'Default parameters by plugin id.',
      additionalProperties: { type: 'object' },
    },
    allow: list('The only plugins that may be steps, by id or package; * stands for any text.'),
    deny: list('Plugins that may not be used, by id or package; * stands for any text.'),
    require: list('Packages and hooks, by name or id, without which nothing runs, and which nothing can deny.'),
    run: {
      type: 'object',
      description: 'Defaults for the flags of the same names.',
      properties: {
        timeout: { type: 'number', exclusiveMinimum: 0, description: 'The seconds that one step may take.' },
        memory: { type: 'integer', minimum: 1, description: 'The megabytes that one step may use.' },
        jobs: { type: 'integer', minimum: 1, description: 'How many steps may run at once.' },
        cache: { type: 'string', description: "The cache's folder, from this file's." },
      },
      additionalProperties: false,
    },
  },
  required: ['version'],
  additionalProperties: false,
};
