import type { AddCommand } from '../command.js';

export const declareBench: (add: AddCommand) => void = () => undefined;
