import type { Message, StepInfo, WorkflowInfo } from '../../sdk/plugin/hooks.js';

/** Passes steps' messages on to the user. A sweep's wait for its end, so that each is said once, with a count. */
export class MessageRelay {
  private readonly held = new WeakMap<WorkflowInfo, Map<string, { message: Message; count: number }>>();
  private readonly said = new WeakMap<StepInfo, Set<string>>();

  constructor(private readonly tell: (message: Message) => void) {}

  hold(workflow: WorkflowInfo): void {
    this.held.set(workflow, new Map());
  }

  pass(step: StepInfo, given: Message): void {
    const { request } = step.workflow;
    const message = request ? { ...given, request } : given;
    const key = `${message.level} ${message.text}`;
    // A step that calls another fifty times may hear the same from each.
    let written = step;
    while (written.parent) written = written.parent;
    const said = this.said.get(written) ?? new Set();
    if (said.has(key)) return;
    this.said.set(written, said.add(key));
    const held = this.held.get(step.workflow);
    if (held) held.set(key, { message, count: (held.get(key)?.count ?? 0) + 1 });
    else this.tell(message);
  }

  release(workflow: WorkflowInfo): void {
    for (const { message, count } of this.held.get(workflow)?.values() ?? [])
      this.tell(count > 1 ? { ...message, text: `${message.text} (${count} times)` } : message);
    this.held.delete(workflow);
  }
}
