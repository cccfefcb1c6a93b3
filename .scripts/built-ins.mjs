// Completes the registry of the built-in plugins, and refuses one that could displace a user's plugin.
import { readFileSync } from 'node:fs';
import { familyOf } from './families.mjs';

/** The ids of release 0.1.0. Users were free to take any other, so this list never grows. */
const FIRST = JSON.parse(readFileSync(new URL('first-release.json', import.meta.url), 'utf8'));

function faultsOf({ plugins, types }) {
  const ids = plugins.map(({ id }) => id);
  const repeated = ids.filter((id, index) => ids.indexOf(id) !== index);
  const unmarked = Object.keys(types).filter((id) => !FIRST.types.includes(id) && !id.startsWith('sluice/'));
  const rebinding = plugins.filter(
    ({ id, kind, inputs }) =>
      kind === 'converter' && !FIRST.plugins.includes(id) && FIRST.types.includes(Object.values(inputs)[0]),
  );
  return [
    ...repeated.map((id) => `Two plugins have the id "${id}".`),
    ...unmarked.map((id) => `A user's type may already be called ${id}. Give yours the id sluice/${id}.`),
    ...rebinding.map(
      ({ id }) =>
        `${id} converts a released type, which could change what the steps of a user's chain take. Make it a transformer.`,
    ),
  ];
}

export function completeBuiltIns(registry) {
  const faults = faultsOf(registry);
  if (faults.length > 0) throw new Error(faults.join('\n'));
  const plugins = registry.plugins.map((plugin) => ({
    ...plugin,
    topic: familyOf(plugin.module.replace(/^dist\//, '')).topic,
    ...(!FIRST.plugins.includes(plugin.id) && { yields: true }),
  }));
  const guide = JSON.parse(readFileSync('plugins/guide.json', 'utf8'));
  const untitled = plugins.find(({ topic }) => !guide.topics[topic]);
  if (untitled) throw new Error(`Give the topic "${untitled.topic}" a heading in plugins/guide.json.`);
  return { ...registry, plugins, guide };
}
