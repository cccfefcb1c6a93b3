import { appendFile } from 'node:fs/promises';
import { Hook, type Hooks, Service, serviceToken } from 'sluice-pm/sdk';

/** Where the trail goes. */
export interface AuditSink {
  append(entry: object): Promise<void>;
}

export const AuditSink = serviceToken<AuditSink>('audit.sink');

@Service({ id: 'audit-file', summary: 'Appends the trail to the file that AUDIT_FILE names.', provides: AuditSink })
export class AuditFile implements AuditSink {
  append(entry: object): Promise<void> {
    return appendFile(process.env.AUDIT_FILE ?? 'audit.jsonl', `${JSON.stringify(entry)}\n`);
  }
}

@Hook({ id: 'audit-trail', summary: 'Notes every step that runs.', inject: [AuditSink] })
export class AuditTrail {
  constructor(private readonly sink: AuditSink) {}

  attach(hooks: Hooks): void {
    hooks.afterStep.tapPromise('audit-trail', async ({ plugin, params, file }, { error }) => {
      if (plugin.kind === 'view') return;
      await this.sink.append({ at: new Date(), plugin: plugin.id, params, file, error: error?.message });
    });
  }
}
