import { writeFile as writeText } from 'node:fs/promises';
import { counted } from '../basics/wording.js';
import type { Setting } from '../expectations/definition.js';
import { judgeBlock } from '../expectations/judge-block.js';
import { readOptionsOf } from '../project/project.js';
import { formatOf } from '../sources/formats.js';
import { writeFile } from '../sources/write-file.js';
import type { Cell } from '../table/engine.js';
import { selectAll } from '../table/selection.js';
import { fixtureBatches } from './fixture.js';
import { cannotGenerate } from './obstacles.js';
import type { Recipe } from './recipe.js';
import { asStatement, brokenIn } from './search.js';

/** The engine's own writer would need the whole table loaded first. */
function* csvText(
  names: readonly string[],
  batches: Iterable<readonly Cell[][]>,
  delimiter: string,
): Generator<string> {
  const quote = (cell: Cell): string =>
    cell !== null && (/^$|[",;|\t\n]/.test(cell) || cell.includes(delimiter))
      ? `"${cell.replaceAll('"', '""')}"`
      : (cell ?? '');
  const line = (row: readonly Cell[]): string => `${row.map(quote).join(delimiter)}\n`;
  yield line(names);
  for (const batch of batches) yield batch.map(line).join('');
}

/** Writes a table, then reads the file as a check would. It throws unless that meets the contract. */
export async function writeFixture(
  recipe: Recipe,
  rowCount: number,
  path: string,
  setting: Setting,
): Promise<void> {
  const { workspace } = setting;
  const { session } = workspace;
  const isCsv = formatOf(path) === 'csv';
  const lines = isCsv ? path : `${path}.csv`;
  const delimiter = readOptionsOf(session.project).delimiter ?? ',';
  const batches = fixtureBatches(recipe, rowCount, workspace.seed);
  await writeText(
    lines,
    csvText(
      recipe.fields.map(({ name }) => name),
      batches,
      delimiter,
    ),
  );
  if (!isCsv) {
    const texts = recipe.fields.filter(({ type }) => type === 'text');
    const type = Object.fromEntries(texts.map(({ name }) => [name, 'text' as const]));
    const table = await session.readFile(lines, { delimiter, type });
    await writeFile(selectAll(await table.settled()), path, 'program');
  }

  workspace.put(recipe.name, await session.readFile(path));
  const { outcomes } = await judgeBlock(workspace.current, recipe.statements, setting);
  const broken = brokenIn(outcomes.map(({ result }) => result));
  if (broken.length === 0) return;
  const isSteered = broken.every(
    ({ sentence }) => !recipe.unsteered.some((each) => each.sentence === sentence),
  );
  throw cannotGenerate(
    isSteered
      ? `Once written, the ${counted(rowCount, 'row')} did not meet`
      : 'Rows cannot be made to order for',
    broken.map(asStatement),
    isSteered && formatOf(path) !== 'parquet'
      ? 'A text file does not keep types. Write a .parquet file, or give the type as in --type zip=text.'
      : 'Say it in simpler sentences, or generate from a contract without it.',
  );
}
