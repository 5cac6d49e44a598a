import { existsSync } from 'node:fs';
import type { InitializeHook, ResolveHook } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { MessagePort } from 'node:worker_threads';

/** What a user's file may import although their folder has not installed it. */
const LENT = /^(?:rowproof|zod|@cucumber\/cucumber)(?:\/|$)/;

function hasPackage(folder: string): boolean {
  return (
    existsSync(join(folder, 'package.json')) ||
    (dirname(folder) !== folder && hasPackage(dirname(folder)))
  );
}

let listener: MessagePort | undefined;

export const initialize: InitializeHook<MessagePort> = (port) => {
  listener = port;
};

/** Lets a folder that is no npm project hold TypeScript modules that use rowproof's own packages. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  let resolved: Awaited<ReturnType<typeof next>>;
  try {
    resolved = await next(specifier, context);
  } catch (error) {
    if (!LENT.test(specifier)) throw error;
    return next(specifier, { ...context, parentURL: import.meta.url });
  }
  if (resolved.url.startsWith('file:') && !resolved.url.includes('/node_modules/'))
    listener?.postMessage(resolved.url);
  const isLoose =
    /^file:.*\.ts$/.test(resolved.url) && !hasPackage(dirname(fileURLToPath(resolved.url)));
  return isLoose ? { ...resolved, format: 'module' } : resolved;
};
