/** @experimental */
export { FLOWCHART_CAPTION, type FlowchartOptions, flowchart } from './flowchart.js';
