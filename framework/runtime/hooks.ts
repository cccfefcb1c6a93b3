import { AsyncSeriesBailHook, AsyncSeriesHook, SyncHook } from 'tapable';
import type { Hooks } from '../../sdk/plugin/hooks.js';

export function createHooks(): Hooks {
  return {
    beforeWorkflow: new AsyncSeriesHook(['workflow']),
    afterWorkflow: new AsyncSeriesHook(['workflow', 'error']),
    refused: new AsyncSeriesHook(['workflow', 'refusal']),
    beforeStep: new AsyncSeriesHook(['step']),
    supply: new AsyncSeriesBailHook(['step']),
    afterStep: new AsyncSeriesHook(['step', 'outcome']),
    progress: new SyncHook(['step', 'share']),
    message: new SyncHook(['step', 'message']),
    opened: new SyncHook(['step', 'path']),
  };
}
