import type { Action } from '../action.js';

export const PIPELINE_ACTIONS: readonly Action[] = [];
