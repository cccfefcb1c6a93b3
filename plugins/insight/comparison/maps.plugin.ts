import { oneOf, Type, View } from 'sluice-pm/sdk';
import { Comparison } from './comparison.js';
import { comparisonMaps, type MapsSettings } from './maps.js';

@View({
  id: 'comparison-map',
  title: 'Maps',
  summary: 'Draws two groups of cases on maps side by side, or their difference on one.',
  keywords: ['side by side', 'difference map', 'two logs'],
  examples: [
    'read example.xes | compare-logs by=channel values=partner | comparison-map show=waiting | write maps.html',
    "read example.xes | compare-logs by=channel values=partner | comparison-map draw='side by side' | write maps.html",
  ],
  inputs: { comparison: Comparison },
  only: 'workbench',
  order: 1,
  params: {
    draw: oneOf(['difference', 'side by side'], { default: 'difference' }),
    show: oneOf(['frequency', 'waiting'], { default: 'frequency' }),
    maxActivities: Type.Optional(
      Type.Integer({
        minimum: 2,
        maximum: 50,
        title: 'Activities',
        description: 'Those that differ most, and the most common.',
      }),
    ),
  },
})
export class ComparisonMap {
  run({ comparison, ...settings }: { comparison: Comparison } & MapsSettings) {
    return { view: comparisonMaps(comparison, settings) };
  }
}
