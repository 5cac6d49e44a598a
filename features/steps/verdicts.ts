import { type DataTable, Then } from '@cucumber/cucumber';
import { deepStrictEqual } from 'node:assert';
import { checkTable, getTable } from 'rowproof';

// Lets the specification say that a sentence fails, and how. An empty cell is not compared, and
// "says" need only be a part of the message.
Then('the verdicts are:', async (table: DataTable) => {
  const wanted = table
    .hashes()
    .map((row) => Object.fromEntries(Object.entries(row).filter(([, cell]) => cell !== '')));
  const { results } = await checkTable(
    getTable(),
    wanted.map(({ sentence }) => sentence),
  );
  const found = results.map((result, index) => {
    const says = result.message.includes(wanted[index].says) ? wanted[index].says : result.message;
    const fields = { ...result, says, rows: result.samples.map(({ row }) => row).join(' ') };
    const shown = [
      ...Object.keys(wanted[index]),
      ...(result.status === wanted[index].status ? [] : ['says']),
    ];
    return Object.fromEntries(shown.map((name) => [name, String(fields[name])]));
  });
  deepStrictEqual(found, wanted);
});
