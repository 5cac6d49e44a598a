import { masked } from '../table/mask.js';
import { ROW } from '../table/relation.js';
import { derivedColumn, freeName, type Selection } from '../table/selection.js';
import { all, type Sql } from '../table/sql.js';
import type { Judged } from './judge-block.js';
import { type CountedTask, okName, reasonName, withVerdicts } from './plan/failing-rows.js';
import type { Outcome } from './plan/outcome.js';

/** A warning keeps no row out. */
function brokenIn(outcomes: readonly Outcome[]): CountedTask[] {
  return outcomes.flatMap(({ result, broken, parts }) =>
    result.status === 'warned'
      ? []
      : [
          ...(broken
            ? [{ ...broken, statement: { ...broken.statement, sentence: result.sentence } }]
            : []),
          ...brokenIn(parts),
        ],
  );
}

/** Each row of a settled table goes to one side: `failing` if it breaks a rule for rows, with the reasons. */
export function splitRows({ relation, outcomes }: Judged): {
  valid: Selection;
  failing: Selection;
} {
  const { engine, columns } = relation;
  const tasks = brokenIn(outcomes);
  const isValid = all(tasks.map((_, index) => `${okName(index)} IS NOT FALSE`));
  const where = (condition: Sql): Sql =>
    `${withVerdicts(relation, columns, tasks)} AS rp_t WHERE ${condition} ORDER BY ${ROW}`;
  const reasons = tasks.map(({ statement }, index) => {
    const why = `coalesce(' (' || ${reasonName(index)} || ')', '')`;
    return `CASE WHEN NOT ${okName(index)} THEN ${engine.dialect.text(statement.sentence)} || ${why} END`;
  });
  const added = [
    derivedColumn(freeName('row', columns), 'integer', ROW),
    derivedColumn(
      freeName('reasons', columns),
      'text',
      `concat_ws('; ', ${reasons.join(', ') || "''"})`,
    ),
  ];
  return {
    valid: { engine, columns, source: where(isValid) },
    failing: masked({ engine, columns: [...columns, ...added], source: where(`NOT ${isValid}`) }),
  };
}
