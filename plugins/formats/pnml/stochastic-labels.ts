// The tool-specific data of ProM's stochastic Petri nets, which pm4py writes too.
import { escapeXml, type XmlElement, xmlTag } from 'sluice-pm/plugins/xml';
import type { Delay, Stochastic } from 'sluice-pm/sdk';

const TOOL = 'StochasticPetriNet';
const SECONDS: Readonly<Record<string, number>> = {
  nanoseconds: 1e-9,
  milliseconds: 1e-3,
  seconds: 1,
  minutes: 60,
  hours: 3600,
  days: 86_400,
  years: 365 * 86_400,
};

export function stochasticProperties(owner: XmlElement): Map<string, string> {
  const sections = owner.all('toolspecific').filter(({ attributes }) => attributes.tool === TOOL);
  const properties = sections.flatMap((section) => section.all('property'));
  return new Map(properties.map(({ attributes, text }) => [attributes.key ?? '', text.trim()]));
}

/** How many seconds the net's unit of time has. */
export function secondsPerUnit(net: XmlElement): number {
  const units = [net, ...net.all('page')].flatMap((owner) => stochasticProperties(owner).get('timeUnit') ?? []);
  const unit = units[0]?.toLowerCase() ?? '';
  return Object.hasOwn(SECONDS, unit) ? SECONDS[unit] : 1;
}

export function readStochastic(transition: XmlElement, unit: number): Stochastic | undefined {
  const properties = stochasticProperties(transition);
  if (!properties.has('distributionType') && !properties.has('weight')) return undefined;
  const number = (key: string, text: string): number => {
    if (Number.isFinite(Number(text)) && (key !== 'weight' || Number(text) >= 0)) return Number(text);
    const problem = `the ${key} of transition "${transition.attributes.id}" is "${text}".`;
    throw transition.error(problem, 'Write a number such as 0.5.');
  };
  const listed = (properties.get('distributionParameters') ?? '')
    .split(';')
    .filter((text) => !/^(none|undefined|)$/i.test(text));
  const delay = {
    distribution: (properties.get('distributionType') || 'immediate').toLowerCase(),
    parameters: listed.map((text) => number('distribution parameter', text)),
  };
  return {
    weight: number('weight', properties.get('weight') || '1'),
    priority: number('priority', properties.get('priority') || '0'),
    delay: unit === 1 ? delay : inSeconds(delay, unit),
  };
}

function inSeconds({ distribution, parameters }: Delay, unit: number): Delay {
  const scaled = parameters.map((value, index) => {
    if (distribution === 'exponential') return value / unit;
    if (distribution === 'lognormal') return index === 0 ? value + Math.log(unit) : value;
    return index === 0 && (distribution === 'gamma' || distribution === 'weibull') ? value : value * unit;
  });
  return { distribution, parameters: scaled };
}

function section(properties: Readonly<Record<string, string | number | boolean>>): string {
  const given = Object.entries(properties).filter(([, value]) => value !== '');
  const content = given.map(([key, value]) => xmlTag('property', { key }, escapeXml(String(value))));
  return xmlTag('toolspecific', { tool: TOOL, version: '0.2' }, content.join(''));
}

export const TIME_UNIT_SECTION = section({ timeUnit: 'seconds' });

export function writeStochastic({ weight, priority, delay }: Stochastic, invisible: boolean): string {
  const distributionType = delay.distribution.toUpperCase();
  return section({ distributionType, distributionParameters: delay.parameters.join(';'), priority, invisible, weight });
}
