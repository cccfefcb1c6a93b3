import { isMainThread } from 'node:worker_threads';
import { type BrowserComponent, BrowserComponents } from 'sluice-pm/experimental';
import {
  type Context,
  EventLog,
  Exporter,
  GraphLayout,
  htmlPage,
  type OutputFile,
  type PageContent,
  type ResultItem,
  Results,
  referenceText,
  Type,
  WrittenFile,
} from 'sluice-pm/sdk';
import { EarlyLayout } from './early-layout.js';

type Section = PageContent['sections'][number];

@Exporter({
  id: 'report',
  summary: 'Writes everything that the chain has made as one HTML page, which opens offline.',
  keywords: ['html', 'dashboard'],
  description: 'Each object is shown by the views that are registered for its type.',
  examples: ['read example.xes | discover | align | write report.html'],
  format: 'html',
  extensions: ['.html', '.htm'],
  inputs: { results: Results },
  params: {
    title: Type.Optional(Type.String({ description: "The page's heading. The default names the first file read." })),
  },
  inject: [GraphLayout, BrowserComponents.all],
})
export class Report {
  constructor(
    private readonly layout: GraphLayout,
    private readonly components: BrowserComponent[],
  ) {}

  async run({ results, title, file }: { results: Results; title?: string; file: OutputFile }, context: Context) {
    const items = withoutUnmarked(results.items.filter(({ value }) => !(value instanceof WrittenFile)));
    // On a worker, the other processors are taken by a sweep, or the memory has a budget.
    const background = context.jobs > 1 && isMainThread ? this.layout.inBackground?.() : undefined;
    const early = background && new EarlyLayout(background);
    const sections: Section[] = [];
    for (const item of items) {
      context.progress(sections.length, items.length);
      const section = await sectionOf(item, context);
      early?.start(section.blocks);
      sections.push(section);
    }
    if (results.references.length > 0) {
      const text = results.references.map(referenceText).join('\n');
      const caption = 'The papers that these steps implement. "write FILE.bib" gives them as BibTeX.';
      sections.push({ title: 'References', step: '', blocks: [{ kind: 'text', caption, text }] });
    }
    const content = {
      title: title ?? defaultTitle(results),
      steps: results.steps,
      sections: numbered(sections),
      components: this.components,
    };
    file.write(await htmlPage(content, early ?? this.layout, context));
  }
}

/** A log right before `mark-open` is the same log with wrong durations, and would lead the report. */
function withoutUnmarked(items: readonly ResultItem[]): ResultItem[] {
  const areMarked = (log: object, next?: ResultItem): boolean =>
    log instanceof EventLog &&
    next?.value instanceof EventLog &&
    /^mark-open\b/.test(next.step) &&
    next.value.eventCount === log.eventCount;
  return items.filter(({ value }, at) => !areMarked(value, items[at + 1]));
}

async function sectionOf({ name, step, value }: ResultItem, context: Context): Promise<Section> {
  const displays = await context.view(value);

  return {
    title: step || name !== 'sweep' ? displays[0].title : 'Sweep',
    step,
    blocks: displays.flatMap(({ blocks }) => blocks),
  };
}

/** Tells equal titles apart, as when a log is filtered. */
function numbered(sections: readonly Section[]): Section[] {
  return sections.map((section) => {
    const namesakes = sections.filter(({ title }) => title === section.title);
    return namesakes.length > 1 ? { ...section, title: `${section.title} ${namesakes.indexOf(section) + 1}` } : section;
  });
}

function defaultTitle({ steps }: Results): string {
  const [, quoted, bare] = /^read (?:file=)?(?:'([^']+)'|([^\s{']+))(?: |$)/.exec(steps[0] ?? '') ?? [];
  return (quoted ?? bare)?.split(/[/\\]/).at(-1) ?? 'Report';
}
