import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { listText } from '../../framework/cli/terminal/plugin-text.js';
import { Registry } from '../../framework/registry/registry.js';
import { folderWith, hostIn, ROOT } from '../support/command.js';

const TYPED_KINDS = ['miner', 'replayer', 'checker', 'transformer', 'analyser'];
const data = JSON.parse(readFileSync(join(ROOT, 'registry.json'), 'utf8'));
const typed = data.plugins.filter(({ kind, helper }) => TYPED_KINDS.includes(kind) && !helper);
const registry = new Registry();
registry.add({ origin: { kind: 'built-in', name: 'sluice-pm' }, data });

const badlyTitled = typed.filter(({ title }) => !title || title.split(' ').length > 6).map(({ id }) => id);

test('every step that users type has a title of at most six words', () => {
  expect(typed.length).toBeGreaterThan(100);
  expect(badlyTitled).toEqual([]);
});

test('no two steps have the same title', () => {
  const titles = typed.flatMap(({ title }) => title?.toLowerCase() ?? []);
  expect(titles.filter((title, index) => titles.indexOf(title) !== index)).toEqual([]);
});

test.each([
  ['month', 'trend'],
  ['per week', 'trend'],
  ['twice', 'rework'],
  ['repeated', 'rework'],
  ['four eyes', 'declare-check'],
  ['segregation of duties', 'declare-check'],
  ['SLA', 'declare-check'],
  ['deadline', 'declare-check'],
  ['compliance', 'declare-check'],
  ['check against a model', 'align'],
  ['conformance', 'align'],
  ['skipped steps', 'align'],
  ['why slow', 'explain'],
  ['root cause', 'explain'],
  ['bottleneck', 'dfg'],
  ['bottleneck', 'performance-map'],
  ['waiting time', 'dfg'],
  ['process map', 'dfg'],
  ['who works with whom', 'social-network'],
  ['handover', 'social-network'],
  ['who does what', 'roles'],
  ['workload', 'resource-profile'],
  ['department', 'group-diagnostics'],
  ['still open', 'ageing'],
  ['still open', 'mark-open'],
  ['backlog', 'ageing'],
  ['stuck', 'ageing'],
  ['happy path', 'variants'],
  ['happy path', 'filter-variants'],
  ['most common path', 'variants'],
  ['remove rare', 'filter-variants'],
  ['date range', 'filter-cases'],
  ['remove activity', 'filter-events'],
  ['how many cases', 'log-summary'],
  ['lead time', 'log-summary'],
  ['cycle time', 'case-table'],
  ['one case', 'show-case'],
  ['duplicates', 'data-quality'],
  ['missing values', 'data-quality'],
  ['weekends', 'working-hours'],
  ['business days', 'working-hours'],
  ['what changed', 'drift'],
  ['before and after', 'compare-logs'],
  ['compare groups', 'compare-logs'],
  ['new column', 'derive'],
  ['merge activities', 'rename-activities'],
  ['expensive', 'costs'],
  ['anomalies', 'temporal-conformance'],
  ['find a model', 'discover'],
  ['how good is my model', 'evaluate'],
  ['overfitting', 'cross-validate'],
  ['deadlock', 'soundness'],
  ['test data', 'simulate'],
  ['machine learning', 'features'],
  ['random sample', 'sample-cases'],
])('a search for "%s" has %s among its first three', (query, id) => {
  const lines = listText(registry, query.toLowerCase()).split('\n\n')[0].split('\n');
  expect(lines.slice(0, 3).map((line) => line.trim().split(' ')[0])).toContain(id);
});

test('the example for "four eyes" finds the cases in which one person both picks and ships', async () => {
  const csv = `case,activity,time,resource
alone,Pick goods,2024-03-01T09:00,ann
alone,Ship goods,2024-03-01T10:00,ann
shared,Pick goods,2024-03-01T09:00,ann
shared,Ship goods,2024-03-01T10:00,bob
`;
  const example = typed.find(({ id }) => id === 'declare-check').examples.find((text) => text.includes('org:resource'));
  const host = await hostIn(folderWith({ 'log.csv': csv }));
  const { log } = await host.chain(`${example.replace('example.xes', 'log.csv')} | filter-fitting keep=false`);
  expect([...log.cases()].map(({ id }) => id)).toEqual(['alone']);
});
