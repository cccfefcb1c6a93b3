import { SluiceError } from '../plugin/errors.js';
import type { Flow, Marking, PetriNet, Transition } from './petri-net.js';
import { effectOf } from './structure.js';

const MOST_TOKENS = 2 ** 31 - 1;

/**
 * Numbers the markings of a net in the order in which they are met, and keeps them packed: one bit a place while
 * the net is safe, and twice as many whenever a count no longer fits.
 */
export class MarkingStore {
  size = 0;
  /** A place has `1 << scale` bits. */
  private scale = 0;
  private most = 1;
  private width = 0;
  /** Marking `i` has the words from `i * width`. The one after the last is the draft of the next. */
  private words = new Int32Array(0);
  /** An open-addressed table of marking numbers, each plus one. */
  private slots = new Int32Array(256);
  private readonly effects: readonly (readonly Flow[])[];
  /** Each transition stands under its first input, so that only marked places need a look. */
  private readonly watchers: Transition[][];
  private readonly unconditional: number[] = [];

  constructor(private readonly net: PetriNet) {
    this.effects = net.transitions.map(effectOf);
    this.watchers = net.places.map(() => []);
    for (const transition of net.transitions) {
      if (transition.inputs.length === 0) this.unconditional.push(transition.index);
      else this.watchers[transition.inputs[0].place].push(transition);
    }
    this.repack(0);
  }

  /** Whether no stored marking has two tokens on a place. */
  get isSafe(): boolean {
    return this.scale === 0;
  }

  /** What one marking takes. */
  get bytesEach(): number {
    return this.width * 4;
  }

  tokens(state: number, place: number): number {
    const bit = place << this.scale;
    return (this.words[state * this.width + (bit >> 5)] >>> (bit & 31)) & this.most;
  }

  marking(state: number): Marking {
    return this.net.places.map((_, place) => this.tokens(state, place));
  }

  /** The number of a marking, which is stored if it is new. */
  add(marking: Marking): number {
    while (marking.some((tokens) => tokens > this.most)) this.widen();
    this.draft(marking);
    return this.keepDraft();
  }

  /** The number of a marking; -1 if it is not stored. */
  find(marking: Marking): number {
    if (marking.some((tokens) => tokens > this.most)) return -1;
    this.draft(marking);
    return this.slots[this.slotOf(this.size)] - 1;
  }

  isEnabled(state: number, { inputs }: Transition): boolean {
    for (let i = 0; i < inputs.length; i++) if (this.tokens(state, inputs[i].place) < inputs[i].weight) return false;
    return true;
  }

  /** Writes the indices of the enabled transitions into `found`, and gives their number. */
  enabled(state: number, found: Int32Array): number {
    let count = 0;
    for (; count < this.unconditional.length; count++) found[count] = this.unconditional[count];
    for (let word = 0; word < this.width; word++) {
      for (let bits = this.words[state * this.width + word]; bits !== 0; ) {
        const place = (word * 32 + 31 - Math.clz32(bits & -bits)) >> this.scale;
        bits &= ~(this.most << ((place << this.scale) & 31));
        const watchers = this.watchers[place];
        for (let i = 0; i < watchers.length; i++)
          if (this.isEnabled(state, watchers[i])) found[count++] = watchers[i].index;
      }
    }
    return count;
  }

  /** The number of the marking after an enabled transition, which is stored if it is new. */
  fire(state: number, transition: number): number {
    const { words, width, scale, most } = this;
    const draft = this.size * width;
    for (let word = 0; word < width; word++) words[draft + word] = words[state * width + word];
    const effect = this.effects[transition];
    for (let i = 0; i < effect.length; i++) {
      const bit = effect[i].place << scale;
      const at = draft + (bit >> 5);
      if (((words[at] >>> (bit & 31)) & most) + effect[i].weight > most) {
        this.widen();
        return this.fire(state, transition);
      }
      words[at] += effect[i].weight << (bit & 31);
    }
    return this.keepDraft();
  }

  /** Whether the first marking has at least the tokens of the second on every place. */
  covers(state: number, other: number): boolean {
    const places = this.watchers.length;
    for (let place = 0; place < places; place++)
      if (this.tokens(state, place) < this.tokens(other, place)) return false;
    return true;
  }

  private draft(marking: Marking): void {
    const draft = this.size * this.width;
    this.words.fill(0, draft, draft + this.width);
    for (let place = 0; place < marking.length; place++) {
      const bit = place << this.scale;
      this.words[draft + (bit >> 5)] |= marking[place] << (bit & 31);
    }
  }

  private keepDraft(): number {
    const slot = this.slotOf(this.size);
    if (this.slots[slot] > 0) return this.slots[slot] - 1;
    this.slots[slot] = ++this.size;
    if ((this.size + 1) * this.width > this.words.length) {
      const grown = new Int32Array(this.words.length * 2);
      grown.set(this.words);
      this.words = grown;
    }
    if (this.size * 2 > this.slots.length) this.rehash(this.slots.length * 2);
    return this.size - 1;
  }

  /** The slot that holds a marking equal to this one, or the free one where it belongs. */
  private slotOf(state: number): number {
    const { words, width, slots } = this;
    const start = state * width;
    let hash = 0;
    for (let word = 0; word < width; word++) {
      hash = Math.imul(hash ^ words[start + word], 0x2c1b3c6d);
      hash ^= hash >>> 15;
    }
    for (
      let slot = Math.imul(hash, 0x297a2d39) >>> (Math.clz32(slots.length) + 1);
      ;
      slot = (slot + 1) & (slots.length - 1)
    ) {
      if (slots[slot] === 0) return slot;
      const other = (slots[slot] - 1) * width;
      let word = 0;
      while (word < width && words[other + word] === words[start + word]) word++;
      if (word === width) return slot;
    }
  }

  private rehash(capacity: number): void {
    this.slots = new Int32Array(capacity);
    for (let state = 0; state < this.size; state++) this.slots[this.slotOf(state)] = state + 1;
  }

  private widen(): void {
    if (this.most === MOST_TOKENS) throw new SluiceError('A place would hold more than 2,147,483,647 tokens.');
    this.repack(this.scale + 1);
  }

  private repack(scale: number): void {
    const places = this.watchers.length;
    const width = Math.max(1, Math.ceil((places << scale) / 32));
    const words = new Int32Array(width * Math.max(64, this.size * 2));
    for (let state = 0; state < this.size; state++) {
      for (let place = 0; place < places; place++) {
        words[state * width + ((place << scale) >> 5)] |= this.tokens(state, place) << ((place << scale) & 31);
      }
    }
    this.scale = scale;
    this.most = Math.min(2 ** (2 ** scale) - 1, MOST_TOKENS);
    this.width = width;
    this.words = words;
    this.rehash(this.slots.length);
  }
}
