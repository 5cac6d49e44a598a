import { proposeRowCount } from '../../contracts/proposal.js';
import { atLeast } from '../../contracts/suggest/column-proposals.js';
import type { Profile } from '../../contracts/suggest/profile.js';
import type { Expectation } from '../../expectations/definition.js';
import { MISSING } from '../../table/comparison.js';
import { type Relation, viewOf } from '../../table/relation.js';
import { exactText } from '../../table/text-sql.js';

const MOST_COLUMNS = 4;

/** The last resort: a row that the table has and its mutant lacks, named by as few columns as will do. */
export async function changedRowRemedies(
  original: Relation,
  mutant: Relation,
  changed: Profile,
  profiles: readonly Profile[],
): Promise<Expectation[]> {
  const others = profiles
    .filter((each) => each !== changed && !each.column.masked)
    .sort((a, b) => b.distinct - a.distinct);
  const remedies: Expectation[] = [];
  for (
    let count = 1;
    count < MOST_COLUMNS && count <= others.length && !changed.column.masked;
    count++
  ) {
    const shown = [...others.slice(0, count), changed];
    const cells = (relation: Relation): string => {
      const columns = shown.flatMap(
        ({ column }) => relation.columns.find(({ name }) => name === column.name) ?? [],
      );
      const select = columns.map((column) => exactText(relation.engine.dialect, column));
      return `SELECT ${select.join(', ')} FROM ${viewOf(relation, columns)} AS rp_t`;
    };
    const [row] = await original.engine.query(
      `${cells(original)} EXCEPT ${cells(mutant)} ORDER BY 1, 2 LIMIT 1`,
    );
    const where = row?.map((cell, index) => {
      const { column, common } = shown[index] ?? changed;
      const value =
        cell === null ? MISSING : { kind: common[0]?.value.kind ?? 'text', text: String(cell) };
      return { column: column.name, comparison: { is: 'equal' as const, value } };
    });
    if (where) remedies.push({ ...proposeRowCount(atLeast(1)), where });
  }
  return remedies;
}
