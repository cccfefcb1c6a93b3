import { Flags } from '@oclif/core';
import { chainArg, jsonFlag, pluginFlag, SluiceCommand, setFlag } from '../sluice-command.js';
import { printMessage } from '../terminal/report-error.js';
import { counted, oneLine } from '../terminal/text.js';

export class Check extends SluiceCommand {
  static override summary = 'Type-check a chain or a workflow file without running it.';
  static override examples = [
    'sluice check "read orders.xes | inductive-miner | align"',
    'sluice check monthly.yaml --draw monthly.svg',
  ];
  static override args = { chain: chainArg };
  static override flags = {
    json: jsonFlag,
    plugin: pluginFlag,
    set: setFlag,
    draw: Flags.string({ description: 'Draw its steps into an .svg, .png or .dot file.', helpValue: 'FILE' }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Check);
    const { SluiceConsole, callSyntax, commandScript, planGraph, stepsOf } = await import('../running.js');
    const console = await SluiceConsole.start({ plugins: flags.plugin, cache: '' });
    const { engine } = console;
    try {
      const script = await commandScript(engine.registry, args.chain, engine.cwd, flags.set);
      const plan = await engine.plan(await stepsOf(engine.registry, script, true));
      // The file may well be there by the time that the steps run.
      const failures = new Set([...plan.nodes, ...plan.branches].flatMap(({ failure }) => failure?.message ?? []));
      for (const text of failures) printMessage({ level: 'warning', text });
      const unplanned = plan.branches.find(({ failure }) => failure)?.failure;
      if (unplanned) throw unplanned;
      const steps = plan.nodes.map(({ text, entry }) => ({ step: text, plugin: entry.id, outputs: entry.outputs }));
      if (flags.draw) {
        const graph = planGraph(plan);
        const scope = { slots: [{ port: 'graph', lineage: ['Graph'], source: { value: graph }, step: '' }], steps: [] };
        const drawing = await engine.plan({ text: 'write', steps: [callSyntax('write', { file: flags.draw })], scope });
        (await engine.execute(drawing)).outcome();
      }
      if (flags.json) return this.print(JSON.stringify({ steps }));
      for (const { step, outputs } of steps) this.print(oneLine(`${step}  →  ${Object.values(outputs).join(', ')}`));
      this.print(
        `The types fit: ${counted(steps.length, 'step')}.${flags.draw ? ` Wrote ${oneLine(flags.draw)}.` : ''}`,
      );
    } finally {
      await engine.close();
    }
  }
}
