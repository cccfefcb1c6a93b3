import { counted } from 'sluice-pm/experimental';
import { escapeXml, warnOfControls, XML_DECLARATION } from 'sluice-pm/plugins/xml';
import {
  type Attribute,
  attributeText,
  Concept,
  type Context,
  type EventLog,
  Keys,
  Lifecycle,
  type LogCase,
  type LogEvent,
  type OutputFile,
} from 'sluice-pm/sdk';
import { COUNT_KEY, PROCESS_KEY } from './instances.js';

/** Escapes a text for XML. */
type Spell = (text: string) => string;

/** Writes MXML. Cases go into processes by their attribute `process`, if it varies and every case has it. */
export function writeMxml(
  log: EventLog,
  file: OutputFile,
  context: Pick<Context, 'warn' | 'progress' | 'checkpoint'>,
): void {
  const { names, codes } = log.caseAttributes.categories(PROCESS_KEY);
  const groups: LogCase[][] = names.map(() => []);
  for (const logCase of log.cases()) groups[codes.get(logCase.index)]?.push(logCase);
  const several = names.length > 1 && groups.reduce((sum, { length }) => sum + length, 0) === log.caseCount;
  const inElements = several ? [Keys.name, PROCESS_KEY] : [Keys.name];
  warnOfLosses(log, (message) => context.warn(`${file.name}: ${message}`));
  let warned = false;
  const spell: Spell = (text) => {
    if (!warned) warned = warnOfControls([text], (message) => context.warn(`${file.name}: ${message}`));
    return escapeXml(text);
  };
  const own = log.header.attributes.filter(({ key }) => several || key !== Keys.name);
  file.write(`${XML_DECLARATION}<WorkflowLog>\n${data(spell, own, '\t')}\t<Source program="Sluice"/>\n`);
  let done = 0;
  for (const [index, cases] of (several ? groups : [log.cases()]).entries()) {
    file.write(`\t<Process id="${spell(several ? names[index] : (Concept.name.get(log) ?? 'DEFAULT'))}">\n`);
    for (const logCase of cases) {
      context.checkpoint();
      context.progress(done++, log.caseCount);
      const attributes = logCase.allAttributes().filter(({ key }) => !inElements.includes(key));
      file.write(`\t\t<ProcessInstance id="${spell(logCase.id)}">\n${data(spell, attributes, '\t\t\t')}`);
      for (const event of logCase.events) file.write(entry(spell, event));
      file.write('\t\t</ProcessInstance>\n');
    }
    file.write('\t</Process>\n');
  }
  file.write('</WorkflowLog>\n');
}

function entry(spell: Spell, event: LogEvent): string {
  const transition = Lifecycle.transition.get(event) ?? 'complete';
  const standard = Lifecycle.decode(transition);
  const time = event.attribute(Keys.time);
  const isField = ({ key, type }: Attribute): boolean =>
    key === Keys.name ||
    key === Keys.resource ||
    (key === Keys.time && type === 'date') ||
    (key === Keys.lifecycle && (standard === transition || standard === 'unknown'));
  const fields = [
    element(spell, 'WorkflowModelElement', '', Concept.name.get(event) ?? event.activity),
    element(spell, 'EventType', standard === 'unknown' ? ` unknowntype="${spell(transition)}"` : '', standard),
    time?.type === 'date' && element(spell, 'Timestamp', '', attributeText(time)),
    event.resource !== undefined && element(spell, 'Originator', '', event.resource),
  ];
  const rest = data(
    spell,
    event.allAttributes().filter((attribute) => !isField(attribute)),
    '\t\t\t\t',
  );
  return `\t\t\t<AuditTrailEntry>\n${rest}${fields.map((field) => (field ? `\t\t\t\t${field}\n` : '')).join('')}\t\t\t</AuditTrailEntry>\n`;
}

/** MXML's values are text. Its schema allows further XML attributes, and `type` lets Sluice read the types back. */
function data(spell: Spell, attributes: readonly Attribute[], indent: string): string {
  if (attributes.length === 0) return '';
  const lines = attributes.map((attribute) => {
    const type = attribute.type === 'string' || Array.isArray(attribute.value) ? '' : ` type="${attribute.type}"`;
    return `${indent}\t${element(spell, 'Attribute', ` name="${spell(attribute.key)}"${type}`, attributeText(attribute))}\n`;
  });
  return `${indent}<Data>\n${lines.join('')}${indent}</Data>\n`;
}

function element(spell: Spell, name: string, attributes: string, text: string): string {
  const space = text.trim() !== text ? ' xml:space="preserve"' : '';
  return `<${name}${attributes}${space}>${spell(text)}</${name}>`;
}

function warnOfLosses(log: EventLog, warn: (message: string) => void): void {
  const nests = [log.caseAttributes, log.eventAttributes].some((table) =>
    table.keys().some((key) => !table.nested(key).next().done),
  );
  if (nests || log.header.attributes.some(({ children }) => children?.length)) {
    warn(
      'MXML has no nesting: lists become JSON text, and attributes of attributes are left out. Write XES to keep them.',
    );
  }
  if (log.looseEvents.length > 0)
    warn(
      `${counted(log.looseEvents.length, 'event outside any case is', 'events outside any case are')} left out. Write XES to keep them.`,
    );
  if (log.caseAttributes.has(COUNT_KEY))
    warn(`cases have ${COUNT_KEY}, so each counts as that many when the file is read.`);
}
