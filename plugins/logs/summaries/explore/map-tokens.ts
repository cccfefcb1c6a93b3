import { type EventLog, formatValue, type Graph } from 'sluice-pm/sdk';

const MAX_EVENTS = 30_000;

const strideOf = (log: EventLog): number => Math.ceil(log.eventCount / MAX_EVENTS);

/** What a reader must know of the tokens, if they are not those of all cases. */
export function playRemark(log: EventLog, tokens: readonly unknown[]): string {
  const stride = strideOf(log);
  return [
    stride > 1
      ? `Playing one case in ${formatValue(stride)}: filter the log to ${formatValue(MAX_EVENTS)} events to play all.`
      : [],
    tokens.length >= 2 * MAX_EVENTS ? `Only the first ${formatValue(tokens.length)} waits are played.` : [],
  ]
    .flat()
    .join(' ');
}

/** A token for each time that a case waits on a drawn path. Of a large log, evenly spaced cases are played. */
export function mapTokens(log: EventLog, { nodes, edges }: Graph): [edge: number, from: number, to: number][] {
  const { offsets, activityCodes, times, startTimes } = log;
  const drawn = new Set(nodes.map(({ id }) => id));
  const edgeAt = new Map(edges.map(({ from, to }, index) => [`${from}\n${to}`, index]));
  const tokens: [number, number, number][] = [];
  for (let index = 0; index < log.caseCount; index += strideOf(log)) {
    let last: { id: string; end: number } | undefined;
    for (let event = offsets.get(index); event < offsets.get(index + 1) && tokens.length < 2 * MAX_EVENTS; event++) {
      const id = `a ${log.activities[activityCodes.get(event)]}`;
      if (!drawn.has(id)) continue;
      const edge = last && edgeAt.get(`${last.id}\n${id}`);
      if (last && edge !== undefined && startTimes.get(event) > last.end)
        tokens.push([edge, last.end, startTimes.get(event)]);
      last = { id, end: times.get(event) };
    }
  }
  return tokens;
}
