import type { Reference } from 'sluice-pm/sdk';

export const XES_STANDARD: Reference = {
  authors: ['IEEE'],
  title:
    'IEEE Standard for eXtensible Event Stream (XES) for Achieving Interoperability in Event Logs and Event Streams (IEEE Std 1849-2016)',
  year: 2016,
  publisher: 'IEEE',
  doi: '10.1109/IEEESTD.2016.7740858',
};
