export { TableAssertionError } from './assert/chain.js';
export {
  checkTable,
  diffTables,
  type CheckOptions,
  type DiffTablesOptions,
} from './assert/check-table.js';
export { getTable, setTable } from './assert/scenario-tables.js';
export {
  TableAssert,
  assertTable,
  type ColumnAssert,
  type RowAssert,
} from './assert/table-assert.js';
export { readTable, type TableInput } from './assert/table-input.js';
export type { DiffResult } from './diff/diff-result.js';
export { defineExpectation } from './expectations/define-expectation.js';
export type { CheckResult, Result } from './expectations/result.js';
export { definePipeline, type PipelineDefinition } from './pipeline/define-pipeline.js';
export { defineSource, defineTransform } from './pipeline/plug-ins.js';
export type { ReadOptionsInput as ReadOptions } from './sources/read-options.js';
export type { ColumnType } from './table/column.js';
export type { Row, Table } from './table/table.js';
