// However a log comes in, it remembers the zone that it was read in.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { logFromArrow } from '../../../plugins/formats/arrow-log/from-arrow.js';
import { folderWith, hostIn, ROOT } from '../../support/command.js';
import { describeWith } from '../../support/installed.js';
import { pythonWith } from '../../support/python.js';

const zoneAndTime = (log) => [
  log.attribute('sluice:timezone')?.value,
  log.eventAt(0).attribute('time:timestamp').value,
];
const TOKYO = ['Asia/Tokyo', new Date('2024-03-01T00:00Z')];
const FILES = {
  'l.xes': `<log xes.version="1.0"><trace><event><string key="concept:name" value="a"/>
    <date key="time:timestamp" value="2024-03-01T09:00:00"/></event></trace></log>`,
  'l.mxml': `<WorkflowLog><Process id="p"><ProcessInstance id="1"><AuditTrailEntry><WorkflowModelElement>a</WorkflowModelElement>
    <EventType>complete</EventType><Timestamp>2024-03-01T09:00:00</Timestamp></AuditTrailEntry></ProcessInstance></Process></WorkflowLog>`,
};

test.each(Object.keys(FILES))('%s has the zone of timezone=, and none without', async (file) => {
  const host = await hostIn(folderWith(FILES));
  expect(zoneAndTime((await host.chain(`read ${file} timezone=Asia/Tokyo`)).log)).toEqual(TOKYO);
  expect(zoneAndTime((await host.chain(`read ${file}`)).log)[0]).toBeUndefined();
});

const python = pythonWith('pandas', 'pyarrow');

describeWith(python)('a data frame', () => {
  test('keeps the zone of its times', () => {
    const script = `import sys, pandas, sluice_pm
times = pandas.to_datetime(["2024-03-01 09:00"]).tz_localize("Asia/Tokyo")
frame = pandas.DataFrame({"case:concept:name": ["1"], "concept:name": ["a"], "time:timestamp": times})
sys.stdout.buffer.write(sluice_pm.EventLog(frame).data)`;
    const env = { ...process.env, PYTHONPATH: join(ROOT, 'sdk/python'), PYTHONDONTWRITEBYTECODE: '1' };
    expect(zoneAndTime(logFromArrow(new Uint8Array(execFileSync(python, ['-c', script], { env }))))).toEqual(TOKYO);
  });
});
