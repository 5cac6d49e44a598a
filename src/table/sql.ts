/** A piece of SQL. Users' names and values enter it through a `Dialect` and in no other way. */
export type Sql = string;

export function all(conditions: readonly Sql[]): Sql {
  return joined(
    conditions.filter((condition) => condition !== 'TRUE'),
    'AND',
    'TRUE',
  );
}

export function any(conditions: readonly Sql[]): Sql {
  return joined(
    conditions.filter((condition) => condition !== 'FALSE'),
    'OR',
    'FALSE',
  );
}

function joined(conditions: readonly Sql[], operator: string, ifNone: Sql): Sql {
  if (conditions.length === 0) return ifNone;
  return `(${conditions.join(` ${operator} `)})`;
}

/** `value` where the condition is true, else NULL. */
export function when(condition: Sql, value: Sql): Sql {
  return condition === 'TRUE' ? value : `CASE WHEN ${condition} THEN ${value} END`;
}

/** Takes an unknown condition as false. */
export function surely(condition: Sql): Sql {
  return `coalesce(${condition}, FALSE)`;
}

export function countWhere(condition: Sql): Sql {
  return condition === 'TRUE' ? 'count(*)' : `count(${when(condition, '1')})`;
}
