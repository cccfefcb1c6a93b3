import { streamXml } from 'sluice-pm/plugins/xml';
import { InputError, type InputFile, PetriNet, reduceNet } from 'sluice-pm/sdk';
import { type Element, is, nameOf } from './elements.js';
import type { Refuse } from './scope.js';
import type { Remark } from './scope-net.js';
import { Translator } from './translate.js';

const MOST_CHARACTERS = 100_000_000;
const MAX_NAMED = 3;

const REMARKS: Readonly<Record<Remark, (names: string, count: number) => string>> = {
  condition: () => 'the conditions on its flows are ignored, so the net may allow more than they do.',
  unnamed: (_, count) => `${count} of its tasks have no name, and are read as silent.`,
  boundary: (names) =>
    `boundary events are approximated (${names}): the path of each follows its whole activity, once at most.`,
  repeats: (names) => `counted repeats are approximated (${names}): each is a loop, with any number of rounds in turn.`,
  states: (names) =>
    `${names} depends on all tokens of its process, so the net has a place for each state. Its traces are exact.`,
  early: (names) =>
    `inclusive joins are approximated (${names}): the process has too many states to tell what each waits for, ` +
    'so it may go on early, and the net may allow more.',
  loose: (names) => `flows without a node at both ends are left out (${names}). Reconnect them, or remove them.`,
  stranded: (names) =>
    `only a loose flow leads to ${names}. An activity or a gateway that no flow leads to starts with its process.`,
};

/** How to read a BPMN file. */
interface BpmnOptions {
  /** The id or name of a process or of its pool, or `all`, in a file with several. */
  readonly process?: string;
  readonly encoding?: string;
  readonly warn?: (message: string) => void;
}

/** A net with the traces of a BPMN process. It warns where it approximates, and refuses by name what it cannot translate. */
export async function readBpmn(file: InputFile, options: BpmnOptions = {}): Promise<PetriNet> {
  const warn = (message: string) => options.warn?.(`${file.name}: ${message}`);
  const { roots, lines } = await parse(file, options);
  const refuse: Refuse = (
    element,
    what,
    cure = 'Model it with tasks, and exclusive or parallel gateways.',
    why = 'has no exact Petri net',
  ) => {
    const place = { file: file.name, line: lines.get(element.id ?? '') };
    throw new InputError(place, `${quoted(element)} is ${what}, which ${why}.`, cure);
  };
  const processes = chooseProcesses(file, roots, options.process);
  const translator = new Translator(refuse);
  const { net, endsOnce } = translator.translate(processes);
  if (roots.some(({ messageFlows }) => messageFlows?.length))
    warn('message flows are ignored, so the process never waits for another.');
  for (const [remark, elements] of translator.remarks) {
    const names = [...elements]
      .slice(0, MAX_NAMED)
      .map((element) => (remark === 'loose' ? flowName(element, lines) : quoted(element)));
    const more = elements.size > MAX_NAMED ? ` and ${elements.size - MAX_NAMED} more` : '';
    warn(REMARKS[remark](names.join(', ') + more, elements.size));
  }
  if (!endsOnce)
    warn(
      'its branches may end apart, so the net ends when no token is left, and is no workflow net. ' +
        'Check it with deadlock-free and bounded in place of soundness.',
    );
  return new PetriNet({ ...reduceNet(net).toJSON(), name: processes.map(nameOf).filter(Boolean).join(', ') });
}

function quoted(element: Element): string {
  return `"${nameOf(element) || element.id}"`;
}

/** A flow seldom has a name, so its ends and its line help to find it. */
function flowName(flow: Element, lines: ReadonlyMap<string, number>): string {
  const { id, sourceRef, targetRef } = flow;
  const line = id && lines.get(id);
  const parts = [
    sourceRef && `from ${quoted(sourceRef)}`,
    targetRef && `to ${quoted(targetRef)}`,
    line && `on line ${line}`,
  ];
  return [id ? quoted(flow) : 'one without an id', ...parts.filter(Boolean)].join(' ');
}

async function parse(file: InputFile, options: BpmnOptions) {
  const lines = new Map<string, number>();
  let xml = '';
  const source = (text: string) => {
    xml += text;
    if (xml.length > MOST_CHARACTERS)
      throw new InputError({ file: file.name }, 'it is larger than 100 MB, the limit for BPMN.', 'Split it.');
  };
  await streamXml(file, { source, open: (_, { id }, line) => lines.set(id, line) }, options);
  const { BpmnModdle } = await import('bpmn-moddle');
  const { rootElement, warnings } = await new BpmnModdle().fromXML(withPlainIds(xml, lines)).catch(() => {
    throw new InputError(
      { file: file.name },
      'it holds no BPMN 2.0 <definitions>.',
      'Export the model as BPMN 2.0 XML.',
    );
  });
  // The library skips what it cannot parse, and a skipped node would change the process.
  const skipped = warnings
    .map(({ message }) =>
      /^unparsable content <(?:[\w.-]+:)?(\w*(?:task|gateway|event|process|sequenceFlow|activity|loopCharacteristics))>[\s\S]*?line: (\d+)[\s\S]*?nested error: (.*)/i.exec(
        message,
      ),
    )
    .find(Boolean);
  if (skipped)
    throw new InputError(
      { file: file.name, line: Number(skipped[2]) + 1 },
      `<${skipped[1]}> cannot be read: ${skipped[3]}.`,
      'Mend it in a modelling tool.',
    );
  return { roots: (rootElement as Element).rootElements ?? [], lines };
}

/**
 * The library takes only ids in ASCII that start with a letter; tools also write bare UUIDs and accented names. It
 * also loses a reference with a namespace's prefix, such as `tns:T`.
 */
function withPlainIds(xml: string, lines: Map<string, number>): string {
  const plainId = (written: string): string => {
    const id = lines.has(written) ? written : written.replace(/^[\w.-]+:/, '');
    if (!lines.has(id)) return written;
    if (/^[a-z_][\w.-]*$/i.test(id)) return id;
    const plain = `_${id.replace(/[^\w-]/g, (char) => `.${char.charCodeAt(0)}.`)}`;
    lines.set(plain, lines.get(id) ?? 1);
    return plain;
  };
  return xml
    .replace(
      /(\s(?:id|default|(?:source|target|attachedTo|process|error|escalation)Ref)\s*=\s*)(["'])((?:(?!\2)[^<])*)\2/g,
      (_, start, quote, id) => start + quote + plainId(id) + quote,
    )
    .replace(/([<:]eventDefinitionRef>)([^<]+)(?=<\/)/g, (_, start, id) => start + plainId(id.trim()));
}

function chooseProcesses(file: InputFile, roots: readonly Element[], wanted?: string): Element[] {
  const processes = roots.filter(
    (root) => is(root, 'Process') && root.flowElements?.some((node) => is(node, 'FlowNode')),
  );
  if (processes.length === 0)
    throw new InputError(
      { file: file.name },
      'it holds no process with a task or an event.',
      'Export a process diagram.',
    );
  const pools = roots.flatMap(({ participants = [] }) => participants);
  const poolsOf = (process: Element) => [process, ...pools.filter(({ processRef }) => processRef === process)];
  const isWanted = (element: Element) => [element.id, element.name, nameOf(element).trim()].includes(wanted);
  const chosen = processes.filter((process) => wanted === undefined || poolsOf(process).some(isWanted));
  if (chosen.length === 1) return chosen;
  if (wanted === 'all') return processes;
  const problem = chosen.length === 0 ? `it has no process "${wanted}".` : `it holds ${chosen.length} processes.`;
  const choices = processes.map((process) => {
    const name = poolsOf(process).map(nameOf).findLast(Boolean);
    return `${process.id}${name ? ` (${name})` : ''}`;
  });
  const cure = `Add process= with one of: ${choices.join(', ')}. With process=all they run side by side.`;
  throw new InputError({ file: file.name }, problem, cure);
}
