import { folderWith, hostIn, plain } from '../../../support/command.js';

test.each(['', '| pair-lifecycle'])('whatever counts repeats counts completions %s', async (pairing) => {
  const phases = { 1: ['SCHEDULE', 'START', 'COMPLETE'], 2: ['SCHEDULE', 'START', 'COMPLETE', 'START', 'COMPLETE'] };
  const rows = Object.entries(phases).flatMap(([id, list]) =>
    list.map((phase, hour) => `${id},Call,${phase},2024-01-01T0${hour}:00`),
  );
  const host = await hostIn(folderWith({ 'l.csv': ['case,activity,lifecycle:transition,time', ...rows].join('\n') }));
  const run = async (steps) => plain(await host.chain(`read l.csv ${pairing} | ${steps}`));
  expect((await run('rework')).rework).toMatchObject([{ activity: 'Call', cases: 1, repeats: 1, seconds: 2 * 3600 }]);
  expect((await run('case-table')).cases.map(({ repeats }) => repeats)).toEqual([0, 1]);
  expect((await run('features')).features.map(({ repeats }) => repeats)).toEqual([0, 1]);
  for (const filter of ['repeats=Call', 'where="repeats > 0"', `where="repeats('Call') = 1"`])
    expect((await run(`filter-cases ${filter} | case-table`)).cases.map((row) => row.case)).toEqual(['2']);
});
