import type { AddCommand } from '../command.js';

export const declarePipelines: (add: AddCommand) => void = () => undefined;
