import type { Action } from '../action.js';

export const GENERATED_ACTIONS: readonly Action[] = [];
