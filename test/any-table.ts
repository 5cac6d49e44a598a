import fc from 'fast-check';

const odd = [
  '',
  ' ',
  'NULL',
  'NaN',
  '007',
  '1.0',
  'true',
  '"',
  ' "a"',
  ',',
  '\\',
  '\\n',
  'a\r\nb',
  '\r',
  '\n',
  '\0',
  '\ufeff',
  '=======',
  '<<<<<<< ours',
  '#',
  '=1+1',
  '2024-01-31',
];

const VALUES = [
  fc.integer(),
  fc.bigInt({ min: -(10n ** 37n), max: 10n ** 37n }),
  fc.double(),
  fc.boolean(),
  fc.oneof(fc.constantFrom(...odd), fc.string({ unit: 'binary', maxLength: 6 })),
  fc.date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true }),
  fc.uint8Array({ maxLength: 4 }).map((bytes) => Buffer.from(bytes)),
  fc.array(fc.oneof(fc.integer(), fc.constantFrom(...odd)), { maxLength: 2 }),
  fc.constant(null),
];

const NAMES = ['a', 'A', 'a b', 'x,y', '"', 'two\nlines', 'change', 'rp_row', 'é', "it's"];

/** Rows of any types, with missing values, copies and awkward names. */
export const anyRows = fc
  .uniqueArray(fc.tuple(fc.constantFrom(...NAMES), fc.constantFrom(...VALUES)), {
    minLength: 1,
    maxLength: 4,
    selector: ([name]) => name,
  })
  .chain((columns) => {
    const cells = columns.map(([name, values]) => [name, fc.option(values, { freq: 4 })]);
    const row = fc.record(Object.fromEntries(cells), { noNullPrototype: true });
    return fc.array(row, { minLength: 1, maxLength: 6 });
  })
  .chain((rows) => fc.subarray(rows).map((copies) => [...rows, ...copies]));

export const shuffled = (rows) => fc.shuffledSubarray(rows, { minLength: rows.length });
