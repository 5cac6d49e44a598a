export { fitBatch } from './hardware/batch.js';
export { scaleChunk } from './hardware/chunks.js';
export type { Machine } from './hardware/machine.js';
export { estimateOperators } from './hardware/operators.js';
export { utilizationOf } from './hardware/utilization.js';
