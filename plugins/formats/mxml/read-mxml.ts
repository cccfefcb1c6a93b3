// MXML, the log format of ProM 5 (van Dongen and van der Aalst, 2005), mapped to XES keys as OpenXES maps it.
import { WatchedZone, withZone } from 'sluice-pm/plugins/local-time';
import { streamXml, type XmlHandler } from 'sluice-pm/plugins/xml';
import {
  type Attribute,
  type AttributeScope,
  type AttributeType,
  type Context,
  definedType,
  didYouMean,
  type EventLog,
  InputError,
  type InputFile,
  isAttributeType,
  Keys,
  LogBuilder,
  parseAttribute,
  type TimeZone,
} from 'sluice-pm/sdk';
import { COUNT_KEY, GROUP_KEY, Instances, PROCESS_KEY } from './instances.js';

export interface MxmlOptions {
  process?: string;
  timezone?: string;
  encoding?: string;
}

type Xml = Readonly<Record<string, string | undefined>>;
type Bag = Map<string, Attribute>;

const MAX_KEYS = 10_000;
const FIELDS = new Map<string, string>([
  ['workflowmodelelement', Keys.name],
  ['eventtype', Keys.lifecycle],
  ['timestamp', Keys.time],
  ['originator', Keys.resource],
]);
const PARENTS = new Map([
  ['source', ['workflowlog']],
  ['process', ['workflowlog']],
  ['processinstance', ['process', 'workflowlog']],
  ['audittrailentry', ['processinstance']],
  ['data', ['workflowlog', 'source', 'process', 'processinstance', 'audittrailentry']],
  ['attribute', ['data']],
  ...[...FIELDS.keys()].map((name): [string, string[]] => [name, ['audittrailentry']]),
]);

export async function readMxml(
  file: InputFile,
  options: MxmlOptions,
  { warn }: Pick<Context, 'warn'>,
): Promise<EventLog> {
  const watched = new WatchedZone(options.timezone);
  const reader = new MxmlReader(file.name, watched.zone, options.process, warn);
  await streamXml(file, reader, { encoding: options.encoding, warn });
  for (const warning of watched.warnings()) warn(`${file.name}: ${warning}`);
  return withZone(reader.finish(), options.timezone);
}

class MxmlReader implements XmlHandler {
  private readonly builder = new LogBuilder();
  private readonly instances: Instances;
  private readonly path: { name: string; xml: Xml; line: number }[] = [];
  private readonly keys = new Set<string>();
  private readonly warned = new Set<string>();
  private readonly processes: string[] = [];
  private readonly chosen: { id: string; data: Bag }[] = [];
  private readonly own: Bag = new Map();
  private process = { id: '', data: new Map() as Bag };
  private instance: Bag = new Map();
  private entry: Bag = new Map();
  private fields: Bag = new Map();
  private skipping = 0;
  private content = '';

  constructor(
    private readonly file: string,
    private readonly zone: TimeZone,
    private readonly wanted: string | undefined,
    private readonly warn: (message: string) => void,
  ) {
    this.instances = new Instances(file);
  }

  open(spelt: string, given: Xml, line: number): void {
    const name = spelt.toLowerCase();
    const parent = this.path.at(-1)?.name;
    if (this.skipping > 0 || (parent !== undefined && !PARENTS.get(name)?.includes(parent))) {
      if (this.skipping++ === 0)
        this.warnOnce(line, `<${spelt}> does not belong here; it is skipped with all that it holds.`);
      return;
    }
    if (parent === undefined && name !== 'workflowlog') {
      throw new InputError(
        { file: this.file, line },
        `its root is <${spelt}>, not <WorkflowLog>.`,
        'Check that this is an MXML file.',
      );
    }
    const xml = lowerCased(given);
    this.content = '';
    if (name === 'process') {
      this.processes.push(xml.id ?? '');
      if (this.wanted !== undefined && xml.id !== this.wanted) {
        this.skipping = 1;
        return;
      }
      this.process = { id: xml.id ?? '', data: described(xml) };
      this.chosen.push(this.process);
    } else if (name === 'processinstance') this.instance = described(xml);
    else if (name === 'audittrailentry') [this.entry, this.fields] = [new Map(), new Map()];
    else if (name === 'source' && xml.program && xml.program !== 'Sluice') put(this.own, text('source', xml.program));
    this.path.push({ name, xml, line });
  }

  text(piece: string): void {
    if (this.skipping === 0) this.content += piece;
  }

  close(): void {
    if (this.skipping > 0) {
      this.skipping--;
      return;
    }
    const { name, xml, line } = this.path.pop() as (typeof this.path)[number];
    const field = FIELDS.get(name);
    // Text on a line of its own is only indented.
    const value = xml['xml:space'] === 'preserve' ? this.content : this.content.trim();
    this.content = '';
    if (field) this.endField(field, (/^unknown$/i.test(value) && xml.unknowntype) || value, line);
    else if (name === 'attribute') this.endAttribute(xml, value, line);
    else if (name === 'audittrailentry') this.endEntry(line);
    else if (name === 'processinstance') this.endInstance(xml, line);
  }

  finish(): EventLog {
    const { wanted, processes, chosen, own } = this;
    if (wanted !== undefined && chosen.length === 0) {
      const problem = `it has no process "${wanted}".${didYouMean(wanted, processes)}`;
      throw new InputError({ file: this.file }, problem, `Give process= one of: ${processes.slice(0, 20).join(', ')}`);
    }
    const several = chosen.length > 1;
    for (const { id, data } of chosen) {
      if (!several && id !== 'DEFAULT' && id !== '') put(own, text(Keys.name, id));
      if (!several) for (const attribute of data.values()) put(own, attribute);
      else if (data.size > 0) put(own, { ...text(`${PROCESS_KEY} ${id}`, id), children: [...data.values()] });
    }
    return this.instances.expand(this.builder.finish({ attributes: [...own.values()] }), several);
  }

  private endField(key: string, value: string, line: number): void {
    if (value === '' && key !== Keys.name) return;
    const attribute = this.parse(key, key === Keys.time ? 'date' : 'string', value);
    if (attribute) {
      put(this.fields, attribute);
      return;
    }
    this.warnOnce(line, 'a time is not in ISO 8601. Such times are kept as text, under "Timestamp".');
    put(this.fields, text('Timestamp', value));
  }

  private endAttribute({ name: key = '', type: stated = '' }: Xml, value: string, line: number): void {
    const owner = this.path[this.path.length - 2].name;
    const bag =
      owner === 'audittrailentry'
        ? this.entry
        : owner === 'processinstance'
          ? this.instance
          : owner === 'process'
            ? this.process.data
            : this.own;
    const scope: AttributeScope = bag === this.entry ? 'event' : bag === this.instance ? 'trace' : 'log';
    const type = isAttributeType(stated) ? stated : key === Keys.start ? 'date' : (definedType(key, scope) ?? 'string');
    if (this.keys.add(key).size > MAX_KEYS) {
      throw new InputError(
        { file: this.file, line },
        `it has more than ${MAX_KEYS} different keys, which is the limit.`,
        'Put what varies in values.',
      );
    }
    const earlier = bag.get(key);
    if (earlier && earlier.value !== value) {
      this.warnOnce(line, `${JSON.stringify(key)} is repeated; an earlier value is kept under a numbered key.`);
      put(bag, { ...earlier, key: `${key}#${bag.size}` });
    }
    put(bag, this.parse(key, type, value) ?? text(key, value));
  }

  private endEntry(line: number): void {
    const { entry, fields } = this;
    for (const [key, field] of fields) {
      // OpenXES repeats the fields as data, where an event type keeps its capitals.
      const repeated = key === Keys.lifecycle && String(entry.get(key)?.value).toLowerCase() === field.value;
      if (!repeated) entry.set(key, field);
    }
    if (!entry.has(Keys.name))
      this.warnOnce(line, 'an entry has no <WorkflowModelElement>, so its activity is (unnamed).');
    this.builder.events.add(entry.values());
    this.builder.endEvent();
  }

  private endInstance({ id }: Xml, line: number): void {
    const { instance, builder } = this;
    if (id !== undefined && !instance.has(Keys.name)) put(instance, text(Keys.name, id));
    const [count, group] = [COUNT_KEY, GROUP_KEY].map((wanted) =>
      [...instance.values()].find(({ key }) => key.toLowerCase() === wanted.toLowerCase()),
    );
    const usesGroup = this.instances.add(this.process.id, count, group, builder.events.length, line);
    builder.cases.add(
      [...instance.values()].filter((attribute) => attribute !== count && !(usesGroup && attribute === group)),
    );
    builder.endCase();
  }

  private parse(key: string, type: AttributeType, value: string): Attribute | undefined {
    return parseAttribute(
      key,
      type,
      type === 'date' ? value.replace(/^(\d{4})\/(\d\d)\//, '$1-$2-') : value,
      this.zone,
    );
  }

  private warnOnce(line: number, message: string): void {
    if (this.warned.has(message) || this.warned.size >= 10) return;
    this.warned.add(message);
    this.warn(`${this.file}, line ${line}: ${message}`);
  }
}

function lowerCased(xml: Xml): Xml {
  const lower: Record<string, string | undefined> = {};
  for (const key in xml) lower[key.toLowerCase()] = xml[key];
  return lower;
}

function described({ description }: Xml): Bag {
  return new Map(description ? [['description', text('description', description)]] : []);
}

function text(key: string, value: string): Attribute {
  return { key, type: 'string', value };
}

function put(bag: Bag, attribute: Attribute): void {
  bag.set(attribute.key, attribute);
}
