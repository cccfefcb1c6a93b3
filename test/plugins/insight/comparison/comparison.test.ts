import { claims } from '../../../support/claims.js';
import { folderWith, hostIn, plain } from '../../../support/command.js';
import { seeds } from '../../../support/models.js';

const isMarked = ({ significant, timeSignificant }) => significant || timeSignificant;

test('exactly the planted differences are marked, by an attribute as by two logs', async () => {
  const log = claims(600, 1, ({ channel, random }) => [
    'a',
    ...(channel === 'post' ? ['scan'] : []),
    'b',
    random() < 0.5 ? 'c' : 'd',
    'e',
    ['f', channel === 'post' ? 9 : 2],
  ]);
  const host = await hostIn(folderWith());
  const { activities, paths, duration } = plain(
    (await host.run('compare-logs', { log, by: 'channel', values: ['post'] })).comparison,
  );
  expect(activities.filter(isMarked)).toEqual([
    expect.objectContaining({ activity: 'scan', share: 1, otherShare: 0, effect: Math.PI }),
  ]);
  expect(
    paths
      .filter(isMarked)
      .map(({ from, to }) => `${from} ${to}`)
      .sort(),
  ).toEqual(['a b', 'a scan', 'e f', 'scan b']);
  expect(paths.find(({ to }) => to === 'f')).toMatchObject({
    significant: false,
    seconds: 9 * 3600,
    otherSeconds: 2 * 3600,
    timeEffect: 1,
  });
  expect(duration.timeSignificant).toBe(true);
  const [post, other] = [true, false].map((keep) =>
    log.filterCases((each) => (each.get('channel') === 'post') === keep),
  );
  const separate = plain((await host.run('compare-logs', { log: post, other })).comparison);
  expect(separate.paths).toEqual(expect.arrayContaining(paths));
});

test('with over a hundred tests each, alike groups differ in at most two of 20 logs', async () => {
  const host = await hostIn(folderWith());
  let differing = 0;
  for (const seed of seeds(20)) {
    const log = claims(200, seed, ({ random }) => seeds(6).map(() => `a${Math.floor(random() * 8)}`));
    const { activities, paths } = (await host.run('compare-logs', { log, by: 'region' })).comparison;
    differing += Number([...activities, ...paths].some(isMarked));
  }
  expect(differing).toBeLessThanOrEqual(2);
});

test.each([
  [{}, 'needs a second log'],
  [{ by: 'region', values: ['nort'] }, 'Did you mean "north"'],
  [{ by: 'region', values: ['north', 'south'] }, 'has no cases'],
])('%j is refused', async (args, message) => {
  await expect(
    (await hostIn(folderWith())).run('compare-logs', { log: claims(20, 1, () => ['a']), ...args }),
  ).rejects.toThrow(message);
});
