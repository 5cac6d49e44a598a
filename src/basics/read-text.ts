import { readFileSync } from 'node:fs';
import { fileError, requireFile } from './file-errors.js';

/** A small file that a person wrote: a feature, a config, a query. */
export function readText(path: string): string {
  requireFile(path);
  try {
    return new TextDecoder().decode(readFileSync(path));
  } catch (error) {
    throw fileError(error, 'read', path);
  }
}
