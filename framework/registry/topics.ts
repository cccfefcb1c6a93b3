// Finding a step: by topic, or by a word.

import type { Declaration, Guide } from './declaration.js';
import type { PluginInfo } from './describe.js';
import type { Entry } from './registry.js';
import { bestMatches } from './search.js';

const SUPPORTING_KINDS = ['view', 'converter', 'service', 'hook'];

/** Whether nobody types it, because the host or another plugin picks it. */
export function isSupporting({ kind, helper }: Pick<Declaration, 'kind' | 'helper'>): boolean {
  return helper === true || SUPPORTING_KINDS.includes(kind);
}

export function topicOf({ topic, origin }: Entry): string {
  return topic ?? origin.name;
}

/** Groups things under their topics' headings: the built-in topics in their order, then the others. */
export function byTopic<T>(
  { topics }: Guide,
  items: readonly T[],
  topicOfItem: (item: T) => string,
): { topic: string; heading: string; items: T[] }[] {
  return [...new Set([...Object.keys(topics), ...items.map(topicOfItem)])]
    .map((topic) => ({
      topic,
      heading: Object.hasOwn(topics, topic) ? topics[topic] : topic,
      items: items.filter((item) => topicOfItem(item) === topic),
    }))
    .filter((group) => group.items.length > 0);
}

/** The texts in which a search looks, in lower case: first the step's own names, then what it says of itself, then the rest. */
export function searchTexts({
  id,
  kind,
  title = '',
  summary,
  topic,
  keywords,
  inputs,
  outputs,
  params,
}: PluginInfo): string[] {
  const parameters = Object.entries(params.properties).flatMap(([name, { description = '' }]) => [name, description]);
  const types = [...Object.values(inputs), ...Object.values(outputs)];
  return [[id, title, ...keywords], [summary], [kind, topic, ...types, ...parameters]].map((texts) =>
    texts.join(' | ').toLowerCase(),
  );
}

/** The plugins that mention every word of a query, the best match first. */
export function searchPlugins(plugins: readonly PluginInfo[], query = ''): PluginInfo[] {
  return bestMatches(plugins, searchTexts, query);
}
