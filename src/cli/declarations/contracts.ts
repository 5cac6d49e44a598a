import type { AddCommand } from '../command.js';

export const declareContracts: (add: AddCommand) => void = () => undefined;
