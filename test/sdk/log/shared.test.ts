import { logOf } from 'sluice-pm/sdk';

test('what all steps share cannot be changed in place', () => {
  const log = logOf(['ba', 'c']);
  for (const shared of [log.variants(), log.variants()[0].activities, log.activities])
    expect(() => shared.reverse()).toThrow(/read only/);
});
