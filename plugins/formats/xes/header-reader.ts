import {
  type Attribute,
  type AttributeScope,
  type AttributeType,
  definedType,
  type ExtensionDefinition,
  extensionOf,
  type LogHeader,
} from 'sluice-pm/sdk';
import type { AttributeReader } from './attribute-reader.js';
import { splitKeys } from './classifier-keys.js';
import { type Issues, quoted } from './issues.js';
import { spareKey } from './values.js';

type XmlAttributes = ReadonlyMap<string, string>;
type Scope = 'trace' | 'event';
type Use = {
  readonly key: string;
  readonly scope: AttributeScope;
  readonly type: AttributeType;
  readonly line: number;
};

const MOST_USES = 100_000;

/** Gathers what a log says about itself, and holds the rest of the file to it. */
export class HeaderReader {
  readonly extensions: LogHeader['extensions'][number][] = [];
  private readonly lists = { log: [] as Attribute[], trace: [] as Attribute[], event: [] as Attribute[] };
  private readonly classifiers: { name: string; scope: Scope; keys: string; line: number }[] = [];
  private readonly uses = new Map<string, Use>();
  private rootLine = 1;
  private nestingAllowed = false;

  constructor(
    private readonly reader: AttributeReader,
    private readonly issues: Issues,
  ) {}

  root(name: string, xml: XmlAttributes, line: number): void {
    this.rootLine = line;
    if (!xml.get('xes.version')?.trim()) this.issues.add('version', line, '<log> lacks xes.version.');
    this.nestingAllowed = /nested-attributes|arbitrary-depth/.test(xml.get('xes.features') ?? '');
    const namespace = xml.get(name.includes(':') ? `xmlns:${name.split(':')[0]}` : 'xmlns');
    if (namespace && !/^https?:\/\/(www\.)?xes-standard\.org\/?$/.test(namespace)) {
      this.issues.add('namespace', line, `the namespace ${quoted(namespace)} is not that of XES.`);
    }
  }

  extension(xml: XmlAttributes, line: number): void {
    const [name, prefix, uri] = this.required('extension', ['name', 'prefix', 'uri'], xml, line);
    if (!prefix) return;
    if (this.extensions.some((known) => known.prefix === prefix)) {
      this.issues.add('declaration', line, `the prefix ${quoted(prefix)} is declared twice.`);
    } else {
      this.extensions.push({ name: name || prefix, prefix, uri: uri || `${prefix}.xesext` });
    }
  }

  classifier(xml: XmlAttributes, line: number): void {
    const [name, keys] = this.required('classifier', ['name', 'keys'], xml, line);
    const scope = this.scope('classifier', xml, line);
    if (keys && scope) this.classifiers.push({ name: name || keys, scope, keys, line });
  }

  scope(element: string, xml: XmlAttributes, line: number): Scope | undefined {
    const scope = xml.get('scope') ?? 'event';
    if (scope === 'trace' || scope === 'event') return scope;
    this.issues.add('declaration', line, `<${element}> has the scope ${quoted(scope)}, not trace or event.`);
    return undefined;
  }

  /** Adds an attribute of the log, or a global one of traces or events. */
  add(given: Attribute, scope: Scope | 'log', line: number): void {
    const list = this.lists[scope];
    const attribute = this.reader.typed(given, scope, line);
    if (attribute !== 'misfit') list.push(...(attribute ? [attribute] : []));
    else if (scope === 'log')
      list.push({ ...given, key: spareKey(given.key, (spare) => list.some(({ key }) => key === spare)) });
  }

  /** Notes where a key first has a type. */
  use(key: string, scope: AttributeScope, type: AttributeType, line: number): void {
    if (scope === 'meta' && !this.nestingAllowed) {
      this.nestingAllowed = true;
      this.issues.add('nesting-feature', line, 'attributes are nested, but xes.features lacks nested-attributes.');
    }
    if (scope === 'meta' && !key.includes(':')) return;
    const id = `${scope} ${type} ${key}`;
    if (!this.uses.has(id) && this.uses.size < MOST_USES) this.uses.set(id, { key, scope, type, line });
  }

  /** `definitions` are those of the log's own extensions. */
  checkUses(definitions: readonly ExtensionDefinition[]): void {
    for (const use of this.uses.values()) this.checkUse(use, definitions);
  }

  finish(): LogHeader {
    const [attributes, trace, event] = Object.values(this.lists).map((list) => this.reader.unique(list, this.rootLine));
    const globals = { trace, event };
    const known = new Set([...this.uses.values()].map(({ key }) => key));
    const classifiers = this.classifiers.map(({ name, scope, keys: text, line }) => {
      const keys = splitKeys(text, known);
      for (const key of keys.filter((key) => !globals[scope].some((global) => global.key === key))) {
        this.issues.add('classifier', line, `the classifier ${quoted(name)} uses ${quoted(key)}, which is not global.`);
      }
      return { name, scope, keys };
    });
    return { attributes, extensions: this.extensions, globals, classifiers };
  }

  private checkUse({ key, scope, type, line }: Use, definitions: readonly ExtensionDefinition[]): void {
    const standard = extensionOf(key);
    if (standard && !this.extensions.some(({ prefix }) => prefix === standard.prefix)) {
      this.issues.addOnce('undeclared-extension', line, `the ${standard.name} extension is used, but not declared.`);
    }
    const defined = definedType(key, scope, definitions);
    if (defined && defined !== type) {
      this.issues.add(
        'extension-type',
        line,
        `${quoted(key)} has the type ${type}, but its extension defines ${defined}.`,
        false,
      );
    }
  }

  private required(element: string, names: string[], xml: XmlAttributes, line: number): (string | undefined)[] {
    const missing = names.filter((name) => !xml.get(name)?.trim());
    if (missing.length > 0) this.issues.add('declaration', line, `<${element}> lacks ${missing.join(' and ')}.`);
    return names.map((name) => (missing.includes(name) ? undefined : xml.get(name)));
  }
}
