import { digestOf } from '../basics/digest.js';
import { counted, thousands } from '../basics/wording.js';
import type { Manifest } from './manifest.js';
import type { RecordedRun } from './recorded-run.js';

/** What tells a part of the results from its neighbours, and what it found. Times and paths are neither. */
const NAMES = ['name', 'sentence'];
const FINDINGS = [
  'status',
  'rowCount',
  'rows',
  'failing',
  'passing',
  'skipped',
  'observed',
  'cells',
  'columns',
  'samples',
];

interface Verdict {
  readonly title: string;
  readonly found: Readonly<Record<string, unknown>>;
  readonly parts: ReadonlyMap<string, Verdict>;
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** Whatever has a status, in the results of any command. */
function verdictsIn(data: unknown): Map<string, Verdict> {
  const verdicts = new Map<string, Verdict>();
  const visit = (value: unknown): void => {
    if (!isRecord(value)) return;
    if (typeof value.status !== 'string') {
      for (const part of Object.values(value)) visit(part);
      return;
    }
    const title =
      NAMES.map((key) => value[key]).find((name) => typeof name === 'string') ?? 'the run';
    let id = JSON.stringify([value.file, title]);
    while (verdicts.has(id)) id += '+';
    const entries = Object.entries(value);
    const isFinding = ([key]: [string, unknown]): boolean => FINDINGS.includes(key);
    verdicts.set(id, {
      title,
      found: Object.fromEntries(entries.filter(isFinding)),
      parts: verdictsIn(
        entries.filter((entry) => !isFinding(entry) && entry[0] !== 'diff').map(([, part]) => part),
      ),
    });
  };
  visit(data);
  return verdicts;
}

/** Only the innermost parts that differ are named. */
function changedVerdicts(
  then: ReadonlyMap<string, Verdict>,
  now: ReadonlyMap<string, Verdict>,
  within: readonly string[],
): string[] {
  return [...new Map([...then, ...now])].flatMap(([id, { title }]) => {
    const [old, fresh] = [then.get(id), now.get(id)];
    const path = title === 'the run' ? within : [...within, title];
    const said = (what: string): string[] => [`${path.join(' › ') || title}: ${what}`];
    if (!old || !fresh) return said(old ? 'no longer runs' : 'is new');
    const inner = changedVerdicts(old.parts, fresh.parts, path);
    if (inner.length > 0) return inner;
    const key = FINDINGS.find(
      (each) => digestOf([old.found[each]]) !== digestOf([fresh.found[each]]),
    );
    if (key === undefined) return [];
    const [was, is] = [old.found[key], fresh.found[key]];
    if (isRecord(was) || isRecord(is)) return said(`its ${key} differ`);
    return said(`${key === 'status' ? '' : `${key} `}was ${String(was)}, is now ${String(is)}`);
  });
}

function changedTables(then: Manifest['results'], now: Manifest['results']): string[] {
  return [...new Set([...then, ...now].map(({ file }) => file))].flatMap((file) => {
    const [old = [], fresh = []] = [then, now].map((all) =>
      all.filter((each) => each.file === file),
    );
    const place = file ?? 'the run';
    if (old.length !== fresh.length)
      return [`${place}: made ${counted(old.length, 'table')}, now ${thousands(fresh.length)}`];
    // Work in parallel may end in any order, so tables are matched by content.
    const unmatched = [...fresh];
    return old.flatMap(({ digest }, index) => {
      const at = unmatched.findIndex((each) => each.digest === digest);
      if (at >= 0) unmatched.splice(at, 1);
      return at >= 0
        ? []
        : [`${place}: result table ${index + 1} of ${old.length} has other contents`];
    });
  });
}

/** A line for each way in which two runs' results differ. */
export function compareResults(then: RecordedRun, now: RecordedRun): string[] {
  return [
    ...changedVerdicts(verdictsIn(then.results), verdictsIn(now.results), []),
    ...changedTables(then.manifest.results, now.manifest.results),
  ];
}
