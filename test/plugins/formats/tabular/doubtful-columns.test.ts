import { sheetToLog } from '../../../../plugins/formats/tabular/building/sheet-log.js';
import { readCsv } from '../../../../plugins/formats/tabular/sources/csv.js';
import { memoryFile } from '../../../support/input-file.js';
import { recorder } from '../../../support/logs.js';

async function read(lines, options = {}) {
  const context = recorder();
  const sheet = await readCsv(memoryFile(lines.join('\n'), 't.csv'), options, context.warn);
  const log = sheetToLog(sheet, options, context);
  return { ...context, log, times: log.caseAt(0).events.map(({ time }) => time.toISOString().slice(0, 19)) };
}

test("dates that never change within a case are not its events' times", async () => {
  const rows = [1, 2, 3, 4, 5].map((day) => `1,a,2024-03-0${day} 09:00,2023-01-01,2025-01-01`);
  const { times, log } = await read(['Case ID,Activity,Timestamp,Start Date,End Date', ...rows]);
  expect(times[4]).toBe('2024-03-05T09:00:00');
  expect(log.eventAttributes.has('start_timestamp')).toBe(false);
});

test.each([
  ['Date,Time', {}],
  ['Date,Time', { dateFormat: 'yyyyMMdd HHmmss' }],
  ['UDATE,UTIME', { time: 'UDATE + UTIME' }],
])('a compact date and time under %s are one time, with %j', async (names, options) => {
  const { times } = await read([`case,activity,${names}`, '1,b,20240314,130005', '1,a,20240314,90000'], options);
  expect(times).toEqual(['2024-03-14T09:00:00', '2024-03-14T13:00:05']);
});

test('dates in both orders are refused with a line of each', async () => {
  const lines = ['case,activity,time', '1,a,03/04/2024', '1,b,13/04/2024', '2,a,04/14/2024'];
  await expect(read(lines)).rejects.toThrow(/line 4.*month first, but 13\/04\/2024 on line 3/);
});

test('a quote that swallows rows is reported, and an ordinary note of two lines is not', async () => {
  const warningsOf = async (...rows) => (await read(['case,activity,time,note', ...rows])).warnings;
  expect(await warningsOf('1,a,2024-03-14,"5 inch', '1,b,2024-03-15,7"')).toEqual([expect.stringMatching(/line 2/)]);
  expect(await warningsOf('1,a,2024-03-14,"Dear Ann,', 'thanks"')).toEqual([]);
});
