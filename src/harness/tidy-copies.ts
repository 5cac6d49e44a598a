import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { readText } from '../basics/read-text.js';
import { newScratchFolder } from '../basics/scratch.js';
import type { Envelope } from '../language/cucumber-messages.js';

/**
 * Cucumber reads features from disk, as plain UTF-8. So it gets a tidy copy of any that is not, and
 * its messages get the original's path back.
 */
export class TidyCopies {
  readonly #originals = new Map<string, string>();
  #held: Envelope[] = [];

  constructor(private readonly cwd: string) {}

  /** The path to give Cucumber. */
  readable(path: string): string {
    const text = readText(path);
    if (text === readFileSync(path, 'utf8')) return path;
    const copy = join(newScratchFolder(), 'copy.feature');
    writeFileSync(copy, text);
    this.#originals.set(copy, path);
    return copy;
  }

  original(uri: string): string {
    const path = resolve(this.cwd, uri);
    return this.#originals.get(path) ?? path;
  }

  /**
   * The messages that are ready. Cucumber picks scenarios by the copy's path, and its hooks later get
   * these very objects, so they are held back until the run starts and then changed in place.
   */
  restore(message: Envelope): Envelope[] {
    if (this.#originals.size === 0) return [message];
    this.#held.push(message);
    if (message.source ?? message.gherkinDocument ?? message.pickle ?? message.meta) return [];
    const ready = this.#held.splice(0);
    for (const { gherkinDocument, pickle, parseError } of ready) {
      const part = gherkinDocument ?? pickle ?? parseError?.source;
      if (part?.uri !== undefined)
        Object.assign(part, { uri: relative(this.cwd, this.original(part.uri)) });
    }
    return ready;
  }
}
