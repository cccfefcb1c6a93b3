// What the plugins of this family have in common.
import type { Reference } from 'sluice-pm/sdk';

/** How the examples get an object-centric log. */
export const TO_OCEL = 'read example.xes | to-ocel case,org:resource';

export const OCEL_STANDARD: Reference = {
  authors: ['Berti, Alessandro', 'Koren, Istvan', 'Adams, Jan Niklas', 'Park, Gyunam', 'others'],
  title: 'OCEL (Object-Centric Event Log) 2.0 Specification',
  year: 2024,
  journal: 'arXiv:2403.01975',
};
