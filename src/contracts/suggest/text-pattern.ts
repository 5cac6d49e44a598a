const RUN = /[A-Z]+|[a-z]+|\d+|[^]/gu;
const MOST_RUNS = 9;

function classOf(run: string): string {
  if (/^[A-Z]/.test(run)) return '[A-Z]';
  if (/^[a-z]/.test(run)) return '[a-z]';
  return /^\d/.test(run) ? '\\d' : run.replace(/[$()*+.?[\\\]^{|}]/, '\\$&');
}

/** The form that codes share, such as `^[A-Z]\d{5}$`. Words have none, however alike they look. */
export function patternOf(texts: readonly string[]): string | undefined {
  const runs = texts.map((text) => text.match(RUN) ?? []);
  const classes = runs[0]?.map(classOf) ?? [];
  const isShared = runs.every(
    (each) => each.map(classOf).join('') === classes.join('') && each.length === classes.length,
  );
  if (!isShared || classes.length > MOST_RUNS || !classes.includes('\\d')) return undefined;
  const parts = classes.map((name, index) => {
    const [length = 1, other] = new Set(runs.map((each) => each[index]?.length));
    if (other !== undefined) return `${name}+`;
    return length === 1 || !/^(?:\[|\\d)/.test(name) ? name : `${name}{${length}}`;
  });
  return `^${parts.join('')}$`;
}
