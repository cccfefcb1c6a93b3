import { openCasesRemark } from 'sluice-pm/experimental';
import { EventLog, Hook, type Hooks } from 'sluice-pm/sdk';
import { hintsFor, lookalikeHint } from './hints.js';

@Hook({
  id: 'log-hints',
  summary:
    'Warns of activities that only look the same, and when a log is mined or replayed that needs pair-lifecycle, classify or mark-open first.',
})
export class LogHints {
  attach(hooks: Hooks): void {
    const told = new WeakSet<object>();
    hooks.beforeStep.tap('log-hints', (step) => {
      if (step.parent || (step.plugin.kind !== 'miner' && step.plugin.kind !== 'replayer')) return;
      for (const input of Object.values(step.inputs)) {
        if (!(input instanceof EventLog) || told.has(input)) continue;
        told.add(input);
        for (const text of [...hintsFor(input), openCasesRemark(input) ?? []].flat())
          hooks.message.call(step, { level: 'warning', text });
      }
    });
    hooks.afterStep.tap('log-hints', (step, { outputs = {} }) => {
      for (const output of step.plugin.kind === 'importer' ? Object.values(outputs) : []) {
        const text = output instanceof EventLog && lookalikeHint(output);
        if (text) hooks.message.call(step, { level: 'warning', text: `${step.fileName}: ${text}` });
      }
    });
  }
}
