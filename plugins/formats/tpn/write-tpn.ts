import { type Flow, type PetriNet, SluiceError } from 'sluice-pm/sdk';

/** A weight is written by repeating the place. */
const MOST_WEIGHT = 10_000;

const quoted = (text: string) => `"${text.replace(/["\\]/g, '\\$&')}"`;

/** A net as TPN text, which has no room for a final marking or stochastic data. */
export function toTpn(net: PetriNet): string {
  const side = (keyword: string, flows: readonly Flow[]): string => {
    if (flows.some(({ weight }) => weight > MOST_WEIGHT))
      throw new SluiceError('TPN cannot hold an arc weight above 10,000.\nWrite .pnml.');
    const names = flows.map(({ place, weight }) => ` ${quoted(net.places[place].id)}`.repeat(weight));
    return names.length > 0 ? `\n  ${keyword}${names.join('')}` : '';
  };
  const places = net.places.map(
    ({ id, index }) => `place ${quoted(id)}${net.initial[index] ? ` init ${net.initial[index]}` : ''};\n`,
  );
  const transitions = net.transitions.map(
    ({ id, label, inputs, outputs }) =>
      `trans ${quoted(id)}~${quoted(label ?? '$invisible$')}${side('in', inputs)}${side('out', outputs)};\n`,
  );
  return places.join('') + transitions.join('');
}
