import type { Relation } from '../../table/relation.js';
import type { Sql } from '../../table/sql.js';
import { withValueCounts } from './value-counts.js';

/** A column with no more values than this is a set of categories, each of which matters. */
const MOST_CATEGORIES = 12;
const MOST_SHAPES = 4;

/** What a cell looks like: every run of digits or letters is one mark, and a leading zero shows. */
const SHAPE = `regexp_replace(regexp_replace(regexp_replace(cell, '[A-Za-z]+', 'a', 'g'), '^0[0-9]+$', 'Z'), '[0-9]+', '9', 'g')`;

const ranked = (query: Sql, most: number): Sql =>
  `SELECT * FROM (SELECT col, first_row, n, row_number() OVER (PARTITION BY col ORDER BY n, first_row) AS rp_rank
    FROM (${query}) AS rp_t) AS rp_t WHERE rp_rank <= ${most}`;

/**
 * The numbers of the rows that a fixture should not be without, the most telling first: a missing
 * value, a cell of a rare shape, a repeat in a column that is nearly a key, each extreme, and the
 * rare categories.
 */
export async function oddRows(relation: Relation, rowCount: number): Promise<number[]> {
  const found: { rank: number; count: number; row: number }[] = [];
  await withValueCounts(relation, { asWritten: true }, async (ask) => {
    const queries = (counts: Sql): Sql[] => {
      const sizes = `SELECT col, count(*) AS size FROM ${counts} GROUP BY col`;
      const sized = `${counts} JOIN (${sizes}) AS rp_s USING (col)`;
      const shapes = `SELECT col, min(first_row) AS first_row, sum(n) AS n FROM ${counts} WHERE cell IS NOT NULL GROUP BY col, ${SHAPE}`;
      const repeats = `(SELECT col, min(first_row) AS first_row, arg_min(last_row, first_row) AS last_row FROM ${sized}
        WHERE n > 1 AND cell IS NOT NULL AND size > 0.9 * ${rowCount} GROUP BY col) AS rp_t`;
      const extreme = (pick: Sql): Sql =>
        `SELECT 2, 1, ${pick}(first_row, (coalesce(place, length(cell)), cell)) FROM ${counts} WHERE cell IS NOT NULL GROUP BY col`;
      return [
        `SELECT 1, n, first_row FROM ${counts} WHERE cell IS NULL`,
        `SELECT 2 * rp_rank - 1, n, first_row FROM (${ranked(shapes, MOST_SHAPES)}) AS rp_t WHERE n < ${rowCount} / 2`,
        `SELECT 1, 2, first_row FROM ${repeats} UNION ALL SELECT 1, 2, last_row FROM ${repeats}`,
        extreme('arg_min'),
        extreme('arg_max'),
        `SELECT CASE WHEN n * 100 <= ${rowCount} THEN 1 ELSE 2 + rp_rank END, n, first_row
          FROM (${ranked(`SELECT * FROM ${sized} WHERE size <= ${MOST_CATEGORIES}`, MOST_CATEGORIES)}) AS rp_t`,
      ];
    };
    for (const [rank, count, row] of await ask((counts) => queries(counts).join(' UNION ALL ')))
      found.push({ rank: Number(rank), count: Number(count), row: Number(row) });
  });
  found.sort((a, b) => a.rank - b.rank || a.count - b.count || a.row - b.row);
  return [...new Set(found.map(({ row }) => row))];
}
