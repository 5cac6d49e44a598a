import { shownPath } from '../../basics/file-errors.js';
import { readText } from '../../basics/read-text.js';
import { UserError } from '../../basics/user-error.js';
import { count, docString, listOf, named, optional } from '../../sentences/slot.js';
import { applyFunction } from '../../transforms/apply-function.js';
import { runCommand } from '../../transforms/run-command.js';
import { runSql } from '../../transforms/run-sql.js';
import { defineAction } from '../action.js';

const topic = 'When';

export const applyingFunction = defineAction({
  topic,
  sentence: 'I apply {name} from {file}[ to {tables}][ in chunks of {chunkSize}][ row(s)]',
  args: {
    name: named('function'),
    file: named('file.ts'),
    tables: optional(listOf(named('table'))),
    chunkSize: optional(count),
  },
  meaning:
    'Calls a function from arrays of rows to an array of rows, on a copy of the current table or of those named.',
  example: 'I apply "pay" from "src/payroll.ts" to "staff", "hours"',
  async perform({ name, file, tables, chunkSize }, workspace) {
    if (chunkSize === 0) throw new UserError('A chunk needs at least 1 row.');
    const current = workspace.tables.size > 0 ? [workspace.current] : [];
    const inputs = tables?.map((table) => workspace.table(table)) ?? current;
    workspace.yields(
      await applyFunction(workspace, { file: workspace.path(file), name, chunkSize }, inputs),
    );
  },
});

export const runningSqlFile = defineAction({
  topic,
  sentence: 'I run the SQL {file}',
  args: { file: named('file.sql') },
  meaning: 'Runs one query. It sees every named table, and the current one as `it`.',
  example: 'I run the SQL "models/orders.sql"',
  async perform({ file }, workspace) {
    const path = workspace.path(file);
    const sql = readText(path);
    workspace.session.inputs.add(path);
    workspace.yields(await runSql(workspace, sql, shownPath(path)));
  },
});

export const runningSql = defineAction({
  topic,
  sentence: 'I run the SQL',
  args: { sql: docString },
  meaning: 'The same, with the query in a doc string.',
  example: 'I run the SQL:',
  async perform({ sql }, workspace) {
    workspace.yields(await runSql(workspace, sql));
  },
});

export const runningCommand = defineAction({
  topic,
  sentence: 'I run the command {command}[ in a copy of {folder}][ and read {read}]',
  args: {
    command: named('command'),
    folder: optional(named('folder')),
    read: optional(named('file')),
  },
  meaning:
    'Runs a program, with no shell. `{name.ext}` is that table in a temporary file. It writes `{result.ext}` or the file to read, or prints CSV.',
  example: 'I run the command "python pay.py {staff.csv} {result.csv}"',
  async perform({ command, folder, read }, workspace) {
    if (read !== undefined && folder === undefined) {
      throw new UserError(
        'A command that writes a fixed path runs in a copy. Put: in a copy of "folder" before "and read".',
      );
    }
    const copied = folder === undefined ? undefined : workspace.path(folder);
    workspace.yields(await runCommand(workspace, { command, folder: copied, read }));
  },
});

export const lookingAt = defineAction({
  topic,
  sentence: 'I look at {name}',
  args: { name: named('name') },
  meaning: 'Makes a named table the current one.',
  example: 'I look at "staff"',
  perform({ name }, workspace) {
    workspace.lookAt(name);
  },
});

export const callingIt = defineAction({
  topic,
  sentence: 'I call it {name}',
  args: { name: named('name') },
  meaning: 'Names the current table.',
  example: 'I call it "before"',
  perform({ name }, workspace) {
    workspace.put(name, workspace.current);
  },
});
