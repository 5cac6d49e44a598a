import { bucket, pivot } from './buckets.js';
import { cast } from './cast.js';
import { derive, rename, select } from './columns.js';
import { join, stack } from './combine.js';
import type { Stock } from './definition.js';
import { dropCollinear, dropHighCardinality } from './drop.js';
import { oneHot, targetEncode } from './encode.js';
import { impute } from './impute.js';
import { dedupe, filter, sort } from './rows.js';
import { flagOutliers, scale } from './scale.js';
import { fillGrid, lag, rolling, windows } from './series.js';
import { timeParts } from './time-parts.js';

export const STOCK = {
  select,
  rename,
  cast,
  derive,
  filter,
  sort,
  dedupe,
  join,
  stack,
  impute,
  timeParts,
  bucket,
  pivot,
  fillGrid,
  lag,
  rolling,
  windows,
  oneHot,
  targetEncode,
  scale,
  flagOutliers,
  dropHighCardinality,
  dropCollinear,
};

export const STOCK_TRANSFORMS: readonly Stock[] = Object.values(STOCK);

export function needsFit({ fitting }: Stock, options: Record<string, unknown>): boolean {
  return fitting !== undefined && (fitting.isNeeded?.(options) ?? true);
}
