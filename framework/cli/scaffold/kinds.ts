export const SCAFFOLD_KINDS = [
  'miner',
  'checker',
  'analyser',
  'transformer',
  'replayer',
  'importer',
  'exporter',
  'converter',
  'view',
] as const;

export type ScaffoldKind = (typeof SCAFFOLD_KINDS)[number];
