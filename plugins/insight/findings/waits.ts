// Where the time goes.

import { counted, durationFormat, startsOf } from 'sluice-pm/experimental';
import { longWaits, type PathWait } from 'sluice-pm/plugins/logs';
import { type Block, type EventLog, formatValue, Keys, type Monitor, Table } from 'sluice-pm/sdk';
import { type Finding, keep, onAverage, percent } from './finding.js';

export function waitFinding(log: EventLog, monitor: Monitor): Finding | undefined {
  const { paths, timer, bottleneck } = longWaits(log, monitor);
  const format = durationFormat(log.clock);
  const duration = (seconds: number): string => formatValue(seconds, format);
  const hasStartEvents = startsOf(log) !== undefined;
  const isWaiting = hasStartEvents || log.eventAttributes.has(Keys.start);
  const described = ({ from, to, meanSeconds, medianSeconds, count, cases, share }: PathWait): string => {
    const ends = from === to ? `one "${from}" and the next` : `"${from}" and "${to}"`;
    // The mean is of one wait, and would pass for that of a case.
    const times = count >= 1.1 * cases ? `${formatValue(count)} times ` : '';
    return `between ${ends}: ${onAverage(meanSeconds, medianSeconds, format)}, ${times}in ${formatValue(cases)} cases. That is ${percent(share)} of all ${isWaiting ? 'waiting' : 'time'}.`;
  };
  const sentences: string[] = [];
  if (timer?.timer) {
    const { seconds, share } = timer.timer;
    const alike = `${percent(share)} of these waits are about ${duration(seconds)}${share < 0.8 ? ', and hardly any is shorter' : ''}`;
    sentences.push(`A timer, not a bottleneck, seems to set the time ${described(timer)} ${alike}.`);
  }
  if (bottleneck) {
    const isFirst =
      paths.find((path) => !path.timer) === bottleneck && (timer !== undefined || paths[0] === bottleneck);
    const opening = !isFirst
      ? 'A long wait lies'
      : timer
        ? 'Apart from that, most time passes'
        : isWaiting
          ? 'Cases wait most'
          : 'Most time passes';
    sentences.push(`${opening} ${described(bottleneck)}`);
  }
  const main = bottleneck ?? timer;
  if (!main) return undefined;
  // The filter knows nothing of lifecycles, and would also keep cases in which the path only leads from a start to its end.
  const actionsOf = ({ from, to, cases }: PathWait) =>
    hasStartEvents ? [] : [keep('Keep the cases with this path', { directly: [from, to] }, cases)];
  const table: Block = {
    kind: 'table',
    caption: `The ${counted(paths.length, 'path')} with the most time from one event's end to the next one's start, over all cases.${hasStartEvents ? ' The time after a start event is work, and is left out.' : ''}`,
    table: new Table(
      paths.map((path) => ({ ...path, timer: path.timer ? duration(path.timer.seconds) : '' })),
      [
        { key: 'from', label: 'From' },
        { key: 'to', label: 'To' },
        { key: 'count', label: 'Count' },
        { key: 'cases', label: 'Cases' },
        { key: 'meanSeconds', label: 'Mean wait', format },
        { key: 'medianSeconds', label: 'Median wait', format },
        { key: 'share', label: 'Of all', format: 'percent' },
        ...(paths.some((path) => path.timer) ? [{ key: 'timer', label: 'Timer' }] : []),
      ],
    ),
    rowActions: paths.map(actionsOf),
  };
  return { text: sentences.join(' '), action: actionsOf(main)[0], evidence: [table] };
}
