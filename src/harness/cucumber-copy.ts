import type * as Cucumber from '@cucumber/cucumber';
import type * as CucumberApi from '@cucumber/cucumber/api';
import { createRequire } from 'node:module';
import { join } from 'node:path';

/**
 * Only the copy of Cucumber that is running takes steps; any other throws. A project's own steps and
 * its `cucumber-js` use the project's copy, so that comes first.
 */
function requireFor(root: string): NodeJS.Require {
  const theirs = createRequire(join(root, 'package.json'));
  try {
    theirs.resolve('@cucumber/cucumber');
    return theirs;
  } catch {
    return createRequire(import.meta.url);
  }
}

export function cucumberFor(root: string): typeof Cucumber {
  return requireFor(root)('@cucumber/cucumber') as typeof Cucumber;
}

export function cucumberApiFor(root: string): typeof CucumberApi {
  return requireFor(root)('@cucumber/cucumber/api') as typeof CucumberApi;
}
