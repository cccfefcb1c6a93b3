// Reads place/transition nets in PNML (ISO/IEC 15909-2), and in the dialects of ProM, pm4py, WoPeD, PIPE and Tina.
import type { XmlElement } from 'sluice-pm/plugins/xml';
import { NetBuilder, type PetriNet, type Stochastic, withStochasticMap, withWorkflowMarkings } from 'sluice-pm/sdk';
import { isReadArc, labelText, refuseColours, TokenCounts } from './labels.js';
import { readStochastic, secondsPerUnit, stochasticProperties } from './stochastic-labels.js';

const HIGH_LEVEL = /^(hlinitialMarking|hlinscription|namedsort|variabledecl|colou?r-?set)$/i;
const INVISIBLE = '$invisible$';

/** The net of a PNML document: the one with this `id`, or else the first. */
export function readPnml(root: XmlElement, warn: (message: string) => void = () => {}, id?: string): PetriNet {
  const nets = root.name === 'net' ? [root] : [root, ...root.all('module')].flatMap((owner) => owner.all('net'));
  if (nets.length === 0) throw root.error(`<${root.name}> holds no <net>.`, 'Export the model as PNML.');
  const ids = nets.map(({ attributes }) => attributes.id).join(', ');
  const net = id === undefined ? nets[0] : nets.find(({ attributes }) => attributes.id === id);
  if (!net) throw root.error(`it has no net "${id}".`, `Add id= with one of: ${ids}.`);
  if (id === undefined && nets.length > 1) {
    warn(`${root.file} holds ${nets.length} nets, and the first is read. Choose with id=: ${ids}.`);
  }
  return new NetReader(net, (message) => warn(`${root.file}: ${message}`)).read();
}

class NetReader {
  private readonly builder = new NetBuilder();
  private readonly counts = new TokenCounts();
  /** The net and its pages, at any depth. */
  private readonly pages: XmlElement[];
  private readonly placePages = new Map<string, XmlElement>();
  private readonly references = new Map<string, string>();
  /** WoPeD's transitions that stand for a page, which takes their place. */
  private readonly replaced = new Set<string>();
  private readonly stochastic = new Map<string, Stochastic>();

  constructor(
    private readonly net: XmlElement,
    private readonly warn: (message: string) => void,
  ) {
    this.pages = [net];
    for (const page of this.pages)
      for (const inner of [...page.all('page'), ...page.all('net')]) this.pages.push(inner);
  }

  read(): PetriNet {
    const coloured = this.net.descendants().find(({ name }) => HIGH_LEVEL.test(name));
    if (coloured) throw refuseColours(coloured, `<${coloured.name}>`);
    const [instance] = this.all('instance');
    if (instance) throw instance.error('module instances are not supported.', 'Export the net flattened.');
    this.builder.name = labelText(this.net.first('name'))?.trim() ?? '';
    for (const page of this.pages) for (const place of page.all('place')) this.readPlace(place, page);
    this.readTransitions();
    for (const reference of [...this.all('referencePlace'), ...this.all('referenceTransition')]) {
      this.references.set(reference.required('id'), reference.required('ref'));
    }
    for (const page of this.pages) {
      for (const arc of page.children) if (/arc$/i.test(arc.name)) this.readArc(arc);
    }
    this.readMarkings();
    const net = this.builder.build();
    const marked = withWorkflowMarkings(this.stochastic.size > 0 ? withStochasticMap(net, this.stochastic) : net);
    if (net.places.length > 0 && !marked.initial.some(Boolean)) {
      this.warn('no place has a token, and the net has no single source and sink. Add tokens with mark-net initial=.');
    }
    return marked;
  }

  private all(name: string): XmlElement[] {
    return this.pages.flatMap((page) => page.all(name));
  }

  private newId(node: XmlElement): string {
    const id = node.required('id');
    if (this.builder.has(id)) throw node.error(`two nodes have the id "${id}".`, 'Give each an id of its own.');
    return id;
  }

  private readPlace(place: XmlElement, page: XmlElement): void {
    const id = place.required('id');
    // WoPeD repeats on a subpage the places that join it to its parent.
    const isRepeat = (this.placePages.get(id) ?? page) !== page;
    if (!isRepeat) this.builder.addPlace(this.newId(place), labelText(place.first('name')) || undefined);
    this.placePages.set(id, page);
    const initial = this.counts.read(place, 'initialMarking', `the initial marking of "${id}"`);
    const final = this.counts.read(place, 'finalMarking', `the final marking of "${id}"`);
    if (initial) this.builder.markInitial(id, initial);
    if (final) this.builder.markFinal(id, final);
    const capacity = place.descendants().find(({ name }) => /^(place)?capacity$/i.test(name));
    if (capacity && Number(labelText(capacity) || capacity.attributes.capacity) > 0) {
      const cure = 'Remove the capacity, or model it with a second place that holds the free room.';
      throw capacity.error(`place "${id}" has a capacity, which is not supported.`, cure);
    }
  }

  private readTransitions(): void {
    const transitions = this.all('transition');
    const filled = this.pages.filter((page) => page.name === 'page' && page.first('net')?.first('arc'));
    const subpages = new Set(filled.map(({ attributes }) => attributes.id));
    const hasNames = transitions.some((transition) => nameOf(transition));
    const unit = secondsPerUnit(this.net);
    // WoPeD draws a choice between joins and splits as one task, and saves it as two steps around a centre place.
    const afterCentre = this.all('arc').filter(({ attributes }) => attributes.source?.startsWith('CENTER_PLACE_'));
    const secondHalves = new Set(afterCentre.map(({ attributes }) => attributes.target));
    for (const transition of transitions) {
      const id = this.newId(transition);
      if (subpages.has(id)) this.replaced.add(id);
      else {
        this.builder.addTransition(secondHalves.has(id) ? null : activityOf(transition, hasNames), id);
        const stochastic = readStochastic(transition, unit);
        if (stochastic) this.stochastic.set(id, stochastic);
      }
    }
    const guarded = transitions.filter(hasGuard).length;
    if (guarded > 0) {
      this.warn(`the guards of ${guarded} of its transitions are ignored, so the net may allow more than they do.`);
    }
    if (new Set(transitions.flatMap((transition) => labelText(transition.first('priority')) ?? [])).size > 1) {
      this.warn('the priorities of its transitions are ignored, so the net may allow more than they do.');
    }
  }

  private readArc(arc: XmlElement): void {
    const isRead = isReadArc(arc) || /^(read|test)/i.test(arc.name);
    const [from, to] = [this.resolve(arc, 'source'), this.resolve(arc, 'target')];
    if (this.replaced.has(from) || this.replaced.has(to)) return;
    const name = `the arc from "${from}" to "${to}"`;
    const missing = [from, to].find((id) => !this.builder.has(id));
    if (missing !== undefined) throw arc.error(`${name} names "${missing}", which the net lacks.`, 'Remove the arc.');
    if (this.placePages.has(from) === this.placePages.has(to)) {
      throw arc.error(`${name} does not join a place and a transition.`, 'Put a node of the other kind between them.');
    }
    const what = `the weight of ${name}`;
    const weight = this.counts.read(arc, 'weight', what) ?? this.counts.read(arc, 'inscription', what) ?? 1;
    if (weight === 0) return;
    this.builder.addArc(from, to, weight);
    if (isRead) this.builder.addArc(to, from, weight);
  }

  private resolve(element: XmlElement, attribute: string): string {
    let id = element.required(attribute);
    for (let hops = 0; this.references.has(id); hops++) {
      if (hops > this.references.size) throw element.error(`the reference "${id}" leads to itself.`, 'Remove it.');
      id = this.references.get(id) ?? id;
    }
    return id;
  }

  private readMarkings(): void {
    const { builder } = this;
    const listed = (name: string) =>
      this.all(name).flatMap((list) => list.all('marking').map((marking) => this.readMarking(marking)));
    for (const [id, tokens] of listed('initialmarkings')[0] ?? []) builder.markInitial(id, tokens);
    const stated = listed('finalmarkings');
    const filled = stated.filter(({ length }) => length > 0);
    const finals = [...new Map(filled.map((marking) => [JSON.stringify(marking.toSorted()), marking])).values()];
    if (stated.length > 0) builder.requireFinal();
    if (finals.length === 1) for (const [id, tokens] of finals[0]) builder.markFinal(id, tokens);
    if (finals.length <= 1) return;
    const end = builder.addPlace(builder.freshId('end'));
    builder.markFinal(end);
    for (const marking of finals) {
      const finish = builder.connect([], null, [end], builder.freshId('finish'));
      for (const [id, tokens] of marking) builder.addArc(id, finish, tokens);
    }
    this.warn(`it has ${finals.length} final markings; a silent transition leads from each to a new final place.`);
  }

  private readMarking(marking: XmlElement): [string, number][] {
    return marking.all('place').flatMap((place): [string, number][] => {
      const id = this.resolve(place, 'idref');
      const tokens = this.counts.parse(labelText(place), place, `the marking of "${id}"`) ?? 1;
      if (tokens === 0) return [];
      if (!this.placePages.has(id)) throw place.error(`a marking names "${id}", which is no place.`, 'Remove it.');
      return [[id, tokens]];
    });
  }
}

function nameOf(transition: XmlElement): string | undefined {
  return labelText(transition.first('name')) ?? transition.attributes.name;
}

/** In a net without any names, ids serve as labels. */
function activityOf(transition: XmlElement, hasNames: boolean): string | null {
  const prom = transition.all('toolspecific').filter(({ attributes }) => attributes.tool === 'ProM');
  const activity = prom.find(({ attributes }) => attributes.activity !== undefined)?.attributes.activity;
  const flags = [transition.attributes.invisible, stochasticProperties(transition).get('invisible')];
  const name = nameOf(transition);
  if (flags.some((flag) => flag?.toLowerCase() === 'true')) return null;
  if (activity?.includes(INVISIBLE) || name?.includes(INVISIBLE)) return null;
  // Up to ProM 5, a transition is visible only if it names a log event.
  const early = prom.find(({ attributes }) => /^[1-5]\b/.test(attributes.version ?? ''));
  if (early && activity === undefined) return labelText(early.first('logevent')?.first('name')) || null;
  if (activity !== undefined && activity.trim() === (name ?? activity).trim() && activity !== '') return activity;
  if (name?.trim()) return name;
  return hasNames ? null : transition.required('id');
}

function hasGuard(transition: XmlElement): boolean {
  const parts = transition.descendants().filter(({ name }) => /^(guard|condition)$/i.test(name));
  const guards = [transition.attributes.guard, ...parts.map((part) => labelText(part) || part.children[0]?.name)];
  return guards.some((guard) => guard?.trim() && guard.trim().toLowerCase() !== 'true');
}
