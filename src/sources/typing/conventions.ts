import type { ReadOptions } from '../read-options.js';

/** What is known of a source's regional spellings before any cell is seen. */
export interface Conventions {
  /** Absent where only plain numbers are numbers. */
  readonly numbers?: {
    readonly decimal?: '.' | ',';
    readonly commaIsThousands: boolean;
    /** Some cells were stored as numbers. Their points say nothing of the text beside them. */
    readonly hasStored?: boolean;
  };
  /** Absent where only ISO dates are dates. */
  readonly dates?: { readonly order?: 'dmy' | 'mdy'; readonly format?: string };
}

export function conventionsOf(options: ReadOptions): Conventions {
  return {
    numbers: { decimal: options.decimal, commaIsThousands: (options.delimiter ?? ',') === ',' },
    dates: { order: options['date-order'], format: options['date-format'] },
  };
}

/** For a column of a sheet that has numbers with fractions, and perhaps numbers typed as text. */
export function storedConventionsOf(options: ReadOptions): Conventions {
  return { ...dateConventionsOf(options), numbers: { commaIsThousands: false, hasStored: true } };
}

/** For a source that holds numbers as numbers, and dates as text. */
export function dateConventionsOf(options: ReadOptions): Conventions {
  return { dates: conventionsOf(options).dates };
}
