import { availableParallelism } from 'node:os';
import { EXPORTED_FAMILIES } from './.scripts/families.mjs';

// These wait for browsers, servers, npm or very large logs. Without them, `npm test` takes under five minutes.
const SLOW = [
  'docs/manual',
  'framework/registry/packages',
  'framework/runtime/(disk|isolation|python|queue)',
  'framework/session/threads',
  'framework/workbench/.*',
  'plugins/(contract|schemas)',
  'plugins/formats/tabular/postgres',
  'plugins/logs/summaries/legibility',
  'plugins/pictures/report/browser',
];

// `sluice-pm` is the built host, because workers and the command need the build. The SDK and families are the source.
export default {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  testPathIgnorePatterns: process.env.SLUICE_FULL_TESTS ? [] : SLOW.map((name) => `/test/${name}\\.test`),
  // Jest would leave one of two cores idle.
  maxWorkers: Math.max(2, availableParallelism() - 1),
  testTimeout: 120_000,
  extensionsToTreatAsEsm: ['.ts'],
  transform: {
    '\\.ts$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2022',
          parser: { syntax: 'typescript', decorators: true },
          transform: { legacyDecorator: true },
        },
      },
    ],
  },
  moduleNameMapper: {
    '^sluice-pm$': '<rootDir>/dist/index.js',
    '^sluice-pm/testing$': '<rootDir>/dist/testing.js',
    '^sluice-pm/sdk$': '<rootDir>/sdk/index.ts',
    '^sluice-pm/experimental$': '<rootDir>/sdk/experimental.ts',
    ...Object.fromEntries(
      EXPORTED_FAMILIES.map(({ name, folder }) => [`^sluice-pm/plugins/${name}$`, `<rootDir>/${folder}/index.ts`]),
    ),
    '^(\\.{1,2}/.*)\\.js$': ['$1.js', '$1.ts'],
  },
};
