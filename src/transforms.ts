import { combining, fitted, plain } from './assert/stock-functions.js';
import type { TableInput } from './assert/table-input.js';
import { STOCK } from './transforms/stock/catalogue.js';

/**
 * Keeps the columns named, or all but some.
 *
 * @example
 * const narrow = await select('readings.csv', { columns: ['machine', 'heat'] });
 */
export const select = plain(STOCK.select);
/** Renames columns: `{ columns: { old: 'new' } }`. */
export const rename = plain(STOCK.rename);
/** Changes types, and rounds nothing: `{ columns: { heat: 'float' } }`. */
export const cast = plain(STOCK.cast);
/** Adds columns from SQL on each row: `{ sql: { total: 'price * quantity' } }`. */
export const derive = plain(STOCK.derive);
/** Keeps the rows that meet conditions: `{ where: '"heat" is above 300' }`. */
export const filter = plain(STOCK.filter);
/** Sorts, and keeps equal rows in their order: `{ by: 'time' }`. */
export const sort = plain(STOCK.sort);
/** Keeps one row for each key: `{ by: 'id', keep: 'last' }`. */
export const dedupe = plain(STOCK.dedupe);
/** Adds another table's columns: `{ with: machines, by: 'machine' }`. */
export const join = combining(STOCK.join, (other: TableInput) => [other]);
/** Puts other tables' rows underneath: `{ with: [february, march] }`. */
export const stack = combining(STOCK.stack, (others: readonly TableInput[]) => others);
/** Fills missing values: `{ columns: 'heat', by: 'median' }`. */
export const impute = fitted(STOCK.impute);
/** Adds parts of a time: `{ time: 'at', parts: ['hour'], cyclic: true }`. */
export const timeParts = plain(STOCK.timeParts);
/** Summarizes buckets of time: `{ time: 'at', every: '1 hour', columns: { heat: 'mean' } }`. */
export const bucket = plain(STOCK.bucket);
/** One vector for each bucket: `{ time: 'at', every: '1 hour', names: 'sensor', values: 'value' }`. */
export const pivot = fitted(STOCK.pivot);
/** Adds a row for each step that a series skips: `{ time: 'at', every: '1 hour' }`. */
export const fillGrid = plain(STOCK.fillGrid);
/** Adds earlier rows' values: `{ columns: 'heat', rows: [1, 2], per: 'machine' }`. */
export const lag = plain(STOCK.lag);
/** Adds summaries of the latest rows: `{ columns: 'heat', rows: 5, take: ['mean'] }`. */
export const rolling = plain(STOCK.rolling);
/** Adds the latest values as a vector: `{ columns: 'heat', rows: 3 }`. */
export const windows = plain(STOCK.windows);
/** Replaces a column by one of 0 and 1 for each category: `{ columns: 'type' }`. */
export const oneHot = fitted(STOCK.oneHot);
/** Replaces categories by their mean target: `{ columns: 'type', target: 'failed', folds: 5 }`. */
export const targetEncode = fitted(STOCK.targetEncode);
/**
 * Scales numbers to a mean of 0 and a deviation of 1.
 *
 * @example
 * const fit = await scale.fit(training, { columns: 'heat' });
 * const scaled = await scale(later, { columns: 'heat' }, fit);
 */
export const scale = fitted(STOCK.scale);
/** Adds whether each number is an outlier: `{ columns: 'heat', deviations: 3 }`. */
export const flagOutliers = fitted(STOCK.flagOutliers);
/** Drops text columns with many values: `{ distinct: 50 }`. */
export const dropHighCardinality = fitted(STOCK.dropHighCardinality);
/** Of two correlated features, drops the one that says less: `{ target: 'salary', above: 0.5 }`. */
export const dropCollinear = fitted(STOCK.dropCollinear);
