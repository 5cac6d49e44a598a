import type { Action } from '../action.js';

export const BENCH_ACTIONS: readonly Action[] = [];
