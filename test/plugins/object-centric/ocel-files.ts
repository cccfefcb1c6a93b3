// Random object-centric logs as plain OCEL 2.0 JSON, and ways to get them in and out of Sluice.
import type { Ocel } from 'sluice-pm/plugins/object-centric';
import type { Context } from 'sluice-pm/sdk';
import { OcelBuilder } from '../../../plugins/object-centric/log/builder.js';
import { readJson } from '../../../plugins/object-centric/reading/json.js';
import { Content } from '../../../plugins/object-centric/writing/content.js';
import { writeJson } from '../../../plugins/object-centric/writing/text-formats.js';
import { memoryFile } from '../../support/input-file.js';
import { recorder, written } from '../../support/logs.js';
import { diceOf } from '../../support/models.js';

export const INITIAL = '1970-01-01T00:00:00Z';
export const hour = (count: number) => new Date(Date.UTC(2024, 0, 1, count)).toISOString().replace('Z', '+00:00');

const TEXTS = ['a', '007', '<&"\'>', ' x\ny ', 'é東😀', 'NaN', '{"a":[1,', '\\'];

/** It is spelt as Sluice writes it. Events are out of order and tie in time, and names clash as table names. */
export function randomOcel(seed: number) {
  const dice = diceOf(seed);
  const text = () => TEXTS[dice(TEXTS.length)];
  const [types, activities] = [
    ['order', 'Or der', 'object'],
    ['pay', 'Pay', '東'],
  ];
  const ids = Array.from({ length: 6 }, (_, at) => text() + at);
  const related = () =>
    ids
      .filter(() => dice(3) === 0)
      .flatMap((objectId) => ['', text()].slice(dice(2)).map((qualifier) => ({ objectId, qualifier })));
  const values = () => ({
    note: text(),
    n: String([dice(9), 2n ** 60n + 1n][dice(2)]),
    x: String(0.1 + dice(9) / 7),
    ok: String(dice(2) > 0),
    due: hour(dice(9)),
  });
  const attributes = Object.entries({ note: 'string', n: 'integer', x: 'float', ok: 'boolean', due: 'time' }).map(
    ([name, type]) => ({ name, type }),
  );
  const listed = (more = {}) => Object.entries(values()).map(([name, value]) => ({ name, value, ...more }));
  return {
    objectTypes: types.map((name) => ({ name, attributes })),
    eventTypes: activities.map((name) => ({ name, attributes })),
    objects: ids.map((id, at) => ({
      id,
      type: types[at % 3],
      attributes: [...listed({ time: INITIAL }).slice(dice(6)), ...listed({ time: hour(3) }).slice(dice(6))],
      relationships: related(),
    })),
    events: Array.from({ length: 1 + dice(12) }, (_, at) => ({
      id: String(20 - at),
      type: activities[dice(3)],
      time: hour(dice(6)),
      attributes: listed(),
      relationships: related(),
    })),
  };
}

export async function readWith(read: typeof readJson, content: string | Uint8Array, pieceSize?: number) {
  const [builder, warnings] = [new OcelBuilder('x'), [] as string[]];
  await read(memoryFile(content, 'x', pieceSize), builder);
  return Object.assign(
    builder.finish((message) => warnings.push(message)),
    { warnings },
  );
}

export const ocelOf = (document: object) => readWith(readJson, JSON.stringify(document));

/** The log as OCEL 2.0 JSON, with each list of relations sorted. */
export function documentOf(ocel: Ocel) {
  const content = new Content(ocel, recorder() as unknown as Context);
  return sorted(JSON.parse(String(written((file: never) => writeJson(content, file)))));
}

export function sorted(document: ReturnType<typeof randomOcel>) {
  for (const { relationships } of [...document.events, ...document.objects])
    relationships.sort((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1));
  return document;
}
