export { timeWindow } from 'sluice-pm/sdk';
