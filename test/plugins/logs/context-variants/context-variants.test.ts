import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { logOf } from 'sluice-pm/sdk';
import { BUILT_IN } from '../../../../plugins/logs/context-variants/aggregations.js';
import { findContextVariants } from '../../../../plugins/logs/context-variants/context-variants.js';
import { parseProperty } from '../../../../plugins/logs/context-variants/properties.js';
import { folderWith, sluice } from '../../../support/command.js';
import { recorder } from '../../../support/logs.js';
import { onTerminal, SCRIPT } from '../../../support/terminal.js';

const find = (cases, ...by) =>
  findContextVariants(
    logOf(cases.map((values) => values.map((v) => ({ v })))),
    by.map((text) => parseProperty(text, BUILT_IN)),
    recorder(),
  );
const day = (number) => new Date(Date.UTC(2024, 0, number));

test.each([
  ['concat(v)', [['AB', 'C'], ['A', 'BC'], ['A', '', 'BC'], ['A,BC']], [2, 1, 1, 3]],
  ['sum(v)', [[0.1, 0.2], [0.3], ['0.3'], [undefined], [0]], [1, 1, 1, 2, 3]],
  ['mean(v)>=2', [[1, 3], [1, 2], [], [9]], [1, 2, 3, 1]],
  ['median(v)', [[1, 10, 2], [1, 3], [3]], [1, 1, 2]],
  ['mean(v)>=0.5', [[true, false], [false], [true]], [1, 2, 1]],
  ['max(v) >= 2024-01-05', [[day(1)], [day(1), day(5)], [day(9)]], [2, 1, 1]],
])('%s numbers the cases by frequency, then by appearance', (property, cases, numbers) => {
  expect([...find(cases, property).log.cases()].map((each) => each.get('variant'))).toEqual(numbers);
});

test('instances keep the values, and the encoding has a column per category', () => {
  const { instances, encoding } = find([[1, 2], [9], []], 'sum(v)>=5', 'min(v)');
  expect(instances.rows[0]).toEqual({ case: '1', variant: 1, 'sum(v)>=5': 3, 'min(v)': 1 });
  const table = encoding.toTable();
  expect(table.columns.map(({ key }) => key)).toEqual([
    'case',
    'sum(v)<5',
    'sum(v)>=5',
    'sum(v)>=5=(none)',
    'min(v)=1',
    'min(v)=9',
    'min(v)=(none)',
  ]);
  expect(table.rows.map((row) => table.cells(row).join(''))).toEqual(['1100100', '2010010', '3001001']);
});

test.each([
  ['sum(v)', [[1], [2, 'many']], /sum\(v\) fails in case 2: "many" is no number/],
  ['sum(v)', [[day(1)]], /dates have no sum/],
  ['min(v)>=3', [[day(1)]], /cannot be compared with 3/],
  ['sun(v)', [[1]], /Did you mean "sum"/],
  ['case(v)', [[1]], /No case has the attribute "v". The events have it/],
  ['v', [[1]], /"v" is no property/],
])('%s is refused', (property, cases, message) => {
  expect(() => find(cases, property)).toThrow(message);
});

const CSV = 'case,activity,cost,case:age\n1,a,5,70\n1,b,7,70\n2,a,1,30\n3,a,20,80\n';

test('one step writes the four results, and the properties read back', async () => {
  const folder = folderWith({ 'log.csv': CSV });
  const first = await sluice(
    ['run', "read log.csv | context-variants by='case(age)>=65,sum(cost)>=10' folder=out", '--json'],
    folder,
  );
  const again = await sluice(['run', 'read out/log.xes | context-variants by=out/properties.txt', '--json'], folder);
  expect(again.json.variants).toEqual(first.json.variants);
  expect(first.json.variants).toMatchObject([{ cases: 2 }, { cases: 1 }]);
  const lines = (name) => readFileSync(join(folder, 'out', name), 'utf8').split('\n');
  expect(lines('log.csv')[0]).toContain('case:variant');
  expect(lines('calculations.csv')[2]).toBe('2,2,30,1,0,1,0,1');
});

test('a package can add an aggregation', async () => {
  const plugin = `import { ContextAggregation } from 'sluice-pm/plugins/context-variants';
import { Service } from 'sluice-pm/sdk';
@Service({ id: 'count-aggregation', summary: 'Counts values.', provides: ContextAggregation })
export class Count { name = 'count'; of = 'events' as const; takes = 'anything' as const; aggregate(values: readonly unknown[]) { return values.length; } }`;
  const { json } = await sluice(
    ['run', "read log.csv | context-variants by='count(cost)'", '--json', '--plugin', 'count.ts'],
    folderWith({ 'log.csv': CSV, 'count.ts': plugin }),
  );
  expect(json.instances.map((row) => row['count(cost)'])).toEqual([2, 1, 1]);
});

(SCRIPT ? test : test.skip)('the shell asks for attributes, aggregations and thresholds', async () => {
  const terminal = onTerminal(['shell'], folderWith({ 'log.csv': CSV }));
  const answers = [
    [/sluice> /, 'read log.csv | context-variants'],
    [/case:age[\s\S]*attribute\? /, 'cots'],
    [/Did you mean "cost"[\s\S]*attribute\? /, 'cost'],
    [/median[\s\S]*aggregation\? /, 'sum'],
    [/partition\? /, '2'],
    [/sum\(cost\)>= /, '10'],
    [/attribute\? /, 'case:age'],
    [/partition\? /, 'category'],
    [/attribute\? /, ''],
  ];
  for (const [question, answer] of answers) {
    await terminal.until(question);
    terminal.type(`${answer}\r`);
  }
  expect(await terminal.until(/Kept as/)).toMatch(/sum\(cost\)>=10 +case\(age\)\s+1 +1 +33.3% +>=10 +70/);
});
