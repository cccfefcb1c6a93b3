import { formatValue } from 'sluice-pm/sdk';

test.each([
  [1234567.891, undefined, '1,234,567.89'],
  [0.000123456, undefined, '0.0001235'],
  [2024, 'text', '2024'],
  [0.99996, 'percent', '>99.9%'],
  [0.00001, 'percent', '<0.1%'],
  [1, 'percent', '100%'],
  [5400, 'duration', '1.5 h'],
  [0, 'duration', '0 s'],
  [0, 'time', '1970-01-01 00:00:00'],
  [Number.NaN, undefined, '–'],
  [Number.POSITIVE_INFINITY, undefined, '∞'],
])('%p as %s reads %s', (value, format, text) => {
  expect(formatValue(value, format)).toBe(text);
});
