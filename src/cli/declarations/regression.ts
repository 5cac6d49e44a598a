import type { AddCommand } from '../command.js';

export const declareRegression: (add: AddCommand) => void = () => undefined;
