import { type Context, type EventLog, type LogHeader, type OutputFile, SluiceError } from 'sluice-pm/sdk';
import { AttributeXml } from './attribute-xml.js';
import { joinKeys } from './classifier-keys.js';
import { strictHeader } from './declarations.js';
import { MAX_KEYS } from './row-writer.js';
import { ByteSink, RowXml } from './row-xml.js';

/** Writes strictly conforming IEEE 1849 XES, but for containers. */
export function writeXes(
  log: EventLog,
  file: OutputFile,
  context: Pick<Context, 'warn' | 'progress' | 'checkpoint'>,
): void {
  const xml = new AttributeXml((message) => context.warn(`${file.name}: ${message}`));
  const header = strictHeader(log, xml, context);
  refuseUnreadable(log, header);
  file.write(opening(header, xml));
  const sink = new ByteSink(file);
  const cases = new RowXml(log.caseAttributes, 'trace', '\t\t', xml, sink);
  const events = new RowXml(log.eventAttributes, 'event', '\t\t\t', xml, sink);
  const loose = new RowXml(log.looseEvents, 'event', '\t\t', xml, sink);
  const [eventStart, eventEnd] = ['\t\t<event>\n', '\t\t</event>\n'].map((tag) => Buffer.from(tag));
  for (let index = 0; index < log.caseCount; index++) {
    context.checkpoint();
    context.progress(index, log.caseCount);
    sink.text('\t<trace>\n');
    cases.write(index);
    for (let event = log.offsets.get(index), end = log.offsets.get(index + 1); event < end; event++) {
      sink.bytes(eventStart);
      events.write(event);
      sink.bytes(eventEnd);
    }
    sink.text('\t</trace>\n');
  }
  for (let event = 0; event < log.looseEvents.length; event++) {
    sink.text('\t<event>\n');
    loose.write(event);
    sink.text('\t</event>\n');
  }
  sink.text('</log>\n');
  sink.flush();
}

/** The reader has a limit on keys, and a file that Sluice writes must open again. */
function refuseUnreadable(log: EventLog, { extensions, globals, classifiers }: LogHeader): void {
  const declarations = extensions.length + globals.trace.length + globals.event.length + classifiers.length;
  const keys = Math.max(
    declarations,
    ...[log.caseAttributes, log.eventAttributes, log.looseEvents].map((table) => table.keys().length),
  );
  if (keys > MAX_KEYS)
    throw new SluiceError(
      `The log has ${keys} different keys, and XES is read with up to ${MAX_KEYS}.\nWrite .slog, which has no such limit.`,
    );
}

function opening({ extensions, globals, classifiers, attributes }: LogHeader, xml: AttributeXml): string {
  const tag = (name: string, values: Record<string, string>): string => {
    const pairs = Object.entries(values).map(([key, value]) => ` ${key}="${xml.escape(value)}"`);
    return `\t<${name}${pairs.join('')}/>\n`;
  };
  const scopes = (['trace', 'event'] as const).filter((scope) => globals[scope].length > 0);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>\n',
    '<log xes.version="1849.2016" xes.features="nested-attributes" xmlns="http://www.xes-standard.org/">\n',
    ...extensions.map(({ name, prefix, uri }) => tag('extension', { name, prefix, uri })),
    ...scopes.map(
      (scope) => `\t<global scope="${scope}">\n${xml.elements(globals[scope], scope, '\t\t')}\t</global>\n`,
    ),
    ...classifiers.map(({ name, scope, keys }) =>
      tag('classifier', { name, ...(scope === 'trace' && { scope }), keys: joinKeys(keys) }),
    ),
    xml.elements(attributes, 'log', '\t'),
  ].join('');
}
