// Generates docs/examples/example.xes: invented web-shop orders, with rework, rejections and a few broken rules.
// Three things are there to be found: partners pay late, large orders are rejected, and in February the invoice starts
// to wait for the shipment.
import { writeFileSync } from 'node:fs';
import { seededRandom } from '../dist/sdk.js';

const HOUR = 3_600_000;
const random = seededRandom(11);
// Start times and the amounts of rejected orders have numbers of their own.
const extra = seededRandom(12);
const CHANGE = Date.UTC(2024, 1, 5);
const chance = (share) => random() < share;
const pick = (items) => items[Math.floor(random() ** 1.4 * items.length)];

// Each activity's group, its usual wait in hours, and its cost.
const ACTIVITIES = {
  'Receive order': ['Sales', 0, 2],
  'Check credit': ['Finance', 3, 12],
  'Ask for details': ['Sales', 9, 8],
  'Reject order': ['Finance', 5, 4],
  'Confirm order': ['Sales', 2, 3],
  'Pick goods': ['Warehouse', 14, 15],
  'Ship goods': ['Warehouse', 8, 22],
  'Send invoice': ['Finance', 16, 5],
  'Send reminder': ['Finance', 240, 6],
  'Receive payment': ['Finance', 110, 1],
  'Close order': ['Sales', 12, 2],
};
const STAFF = { Sales: 3, Finance: 3, Warehouse: 4 };

/** The next moment within working hours, Monday to Friday from 8 to 17. */
function atWork(time) {
  let at = new Date(time);
  while ([0, 6].includes(at.getUTCDay()) || at.getUTCHours() < 8 || at.getUTCHours() >= 17) at = new Date(+at + HOUR);
  return Math.round(at / 1000) * 1000;
}

function order(start, channel) {
  const events = [];
  const after = (time, activity) => {
    const [group, hours, cost] = ACTIVITIES[activity];
    const delay = activity === 'Receive payment' && channel === 'partner' ? 280 * HOUR : 0;
    const end = atWork(time + delay + hours * HOUR * (0.2 - Math.log(1 - random())));
    // Work takes about two minutes for each unit of cost, and begins no sooner than it can, nor before 8.
    const opening = new Date(end).setUTCHours(8, 0, 0, 0);
    const begun = Math.max(opening, hours > 0 ? time : 0, end - Math.round(cost * (60 + 120 * extra())) * 1000);
    const resource = `${group} ${pick(Array.from({ length: STAFF[group] }, (_, index) => index + 1))}`;
    events.push({ activity, begun, time: end, group, resource, cost });
    return end;
  };
  let time = after(start, 'Receive order');
  const checked = !chance(0.06);
  if (checked) time = after(time, 'Check credit');
  while (checked && chance(0.2)) time = after(after(time, 'Ask for details'), 'Check credit');
  if (checked && chance(0.14)) {
    after(after(time, 'Reject order'), 'Close order');
    return events;
  }
  time = after(time, 'Confirm order');
  const shipped = after(chance(0.04) ? time : after(time, 'Pick goods'), 'Ship goods');
  let billed = chance(0.03) ? time : after(start < CHANGE ? time : shipped, 'Send invoice');
  if (chance(0.05)) billed = after(billed, 'Send reminder');
  const paid = after(billed, 'Receive payment');
  if (!chance(0.03)) after(Math.max(shipped, paid), 'Close order');
  return events.sort((a, b) => a.time - b.time);
}

const attribute = (type, key, value) => `<${type} key="${key}" value="${value}"/>`;
const date = (key, time) => attribute('date', key, new Date(time).toISOString().replace('Z', '+00:00'));
const extension = (name, prefix) =>
  `<extension name="${name}" prefix="${prefix}" uri="http://www.xes-standard.org/${prefix}.xesext"/>`;
const lines = [
  '<?xml version="1.0" encoding="UTF-8"?>',
  '<log xes.version="1849-2016" xes.features="" xmlns="http://www.xes-standard.org/">',
  ...[extension('Concept', 'concept'), extension('Time', 'time'), extension('Organizational', 'org')],
  ...[extension('Lifecycle', 'lifecycle'), extension('Cost', 'cost')],
  '<global scope="event"><string key="concept:name" value=""/></global>',
  '<classifier name="Activity" keys="concept:name"/>',
  attribute('string', 'concept:name', 'Web-shop orders (generated)'),
];
for (let index = 0, start = Date.UTC(2024, 0, 8, 8); index < 200; index++) {
  start = atWork(start - Math.log(1 - random()) * 3 * HOUR);
  const channel = pick(['web', 'phone', 'partner']);
  const usual = 20 + Math.floor(random() ** 3 * 2000);
  const events = order(start, channel);
  const isRejected = events.some(({ activity }) => activity === 'Reject order');
  const amount = isRejected && extra() < 0.85 ? 1200 + Math.floor(extra() * 1200) : usual;
  lines.push(
    `<trace>${attribute('string', 'concept:name', `order-${1001 + index}`)}${attribute('string', 'channel', channel)}${attribute('int', 'amount', amount)}`,
  );
  for (const { activity, begun, time, group, resource, cost } of events) {
    const values = [
      attribute('string', 'concept:name', activity),
      date('start_timestamp', begun),
      date('time:timestamp', time),
      attribute('string', 'lifecycle:transition', 'complete'),
      attribute('string', 'org:resource', resource),
      attribute('string', 'org:group', group),
      attribute('float', 'cost:total', cost),
    ];
    lines.push(`<event>${values.join('')}</event>`);
  }
  lines.push('</trace>');
}
writeFileSync(new URL('../docs/examples/example.xes', import.meta.url), `${lines.join('\n')}\n</log>\n`);
