import { EXPORTED_FAMILIES } from './.scripts/families.mjs';

// `sluice-pm` is the built host, because workers and the command need the build. The SDK and families are the source.
export default {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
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
    ...Object.fromEntries(
      EXPORTED_FAMILIES.map(({ name, folder }) => [`^sluice-pm/plugins/${name}$`, `<rootDir>/${folder}/index.ts`]),
    ),
    '^(\\.{1,2}/.*)\\.js$': ['$1.js', '$1.ts'],
  },
};
