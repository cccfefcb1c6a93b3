import { EventLog, Hook, type Hooks } from 'sluice-pm/sdk';
import { hintsFor } from './hints.js';

@Hook({
  id: 'log-hints',
  summary: 'Warns when a log is mined or replayed that needs pair-lifecycle or classify first.',
})
export class LogHints {
  attach(hooks: Hooks): void {
    const told = new WeakSet<object>();
    hooks.beforeStep.tap('log-hints', (step) => {
      if (step.parent || (step.plugin.kind !== 'miner' && step.plugin.kind !== 'replayer')) return;
      for (const input of Object.values(step.inputs)) {
        if (!(input instanceof EventLog) || told.has(input)) continue;
        told.add(input);
        for (const text of hintsFor(input)) hooks.message.call(step, { level: 'warning', text });
      }
    });
  }
}
