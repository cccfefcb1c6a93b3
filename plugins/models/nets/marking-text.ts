import { findPlace, type Marking, type PetriNet } from 'sluice-pm/sdk';

/** The marking that a user lists: places by id or name, with `p:2` or a repetition for several tokens. */
export function markingOf(net: PetriNet, places: readonly string[]): Marking {
  const marking = net.places.map(() => 0);
  for (const text of places) {
    const isPlace = net.places.some(({ id, name }) => id === text || name === text);
    const [, name = text, tokens = '1'] = (!isPlace && /^(.+):(\d{1,9})$/s.exec(text)) || [];
    marking[findPlace(net, name).index] += Number(tokens);
  }
  return marking;
}
