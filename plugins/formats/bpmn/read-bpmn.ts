import { streamXml } from 'sluice-pm/plugins/xml';
import { InputError, type InputFile, NetBuilder, PetriNet, reduceNet } from 'sluice-pm/sdk';
import { type Element, is, nameOf } from './elements.js';
import type { Refuse } from './scope.js';
import { Translator } from './translate.js';

const MOST_CHARACTERS = 100_000_000;

/** How to read a BPMN file. */
interface BpmnOptions {
  /** The id or name of the process, in a file with several. */
  readonly process?: string;
  readonly encoding?: string;
  readonly warn?: (message: string) => void;
}

/** A net with the traces of a BPMN process. A construct that has no exact translation is refused by name. */
export async function readBpmn(file: InputFile, options: BpmnOptions = {}): Promise<PetriNet> {
  const warn = (message: string) => options.warn?.(`${file.name}: ${message}`);
  const { roots, lines } = await parse(file, options);
  const refuse: Refuse = (element, what, cure = 'Model it with tasks, and exclusive or parallel gateways.') => {
    const place = { file: file.name, line: lines.get(element.id ?? '') };
    throw new InputError(place, `"${nameOf(element) || element.id}" is ${what}, which has no exact Petri net.`, cure);
  };
  const process = chooseProcess(file, roots, options.process);
  const translator = new Translator(refuse);
  const { net, endsOnce } = translator.translate(process, 'source', 'sink');
  if (roots.some(({ messageFlows }) => messageFlows?.length))
    warn('message flows are ignored, so the process never waits for another.');
  if (translator.hasConditions)
    warn('the conditions on its flows are ignored, so the net may allow more than they do.');
  if (translator.unnamed.length > 0)
    warn(`${translator.unnamed.length} of its tasks have no name, and are read as silent.`);
  if (!endsOnce)
    warn(
      'its branches may end apart, so the net ends when no token is left, and is no workflow net. ' +
        'Check it with deadlock-free and bounded in place of soundness.',
    );
  const exact = endsOnce ? net : new NetBuilder(net).remove(['sink']).build();
  return new PetriNet({ ...reduceNet(exact).toJSON(), name: nameOf(process) });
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

/** The library takes only ids in ASCII that start with a letter; tools also write bare UUIDs and accented names. */
function withPlainIds(xml: string, lines: Map<string, number>): string {
  return xml.replace(
    /(\s(?:id|sourceRef|targetRef|default|attachedToRef)\s*=\s*)(?:"([^"]*)"|'([^']*)')/g,
    (whole, start, double, single) => {
      const id: string = double ?? single;
      if (/^[a-z_][\w.-]*$/i.test(id) || !lines.has(id)) return whole;
      const plain = `_${id.replace(/[^\w-]/g, (char) => `.${char.charCodeAt(0)}.`)}`;
      lines.set(plain, lines.get(id) ?? 1);
      return `${start}"${plain}"`;
    },
  );
}

function chooseProcess(file: InputFile, roots: readonly Element[], wanted?: string): Element {
  const processes = roots.filter(
    (root) => is(root, 'Process') && root.flowElements?.some((node) => is(node, 'FlowNode')),
  );
  if (processes.length === 0)
    throw new InputError(
      { file: file.name },
      'it holds no process with a task or an event.',
      'Export a process diagram.',
    );
  const chosen = processes.filter(({ id, name }) => wanted === undefined || wanted === id || wanted === name);
  if (chosen.length === 1) return chosen[0];
  const problem = chosen.length === 0 ? `it has no process "${wanted}".` : `it holds ${chosen.length} processes.`;
  const choices = processes.map((process) => `${process.id}${process.name ? ` (${nameOf(process)})` : ''}`);
  throw new InputError({ file: file.name }, problem, `Add process= with one of: ${choices.join(', ')}`);
}
