// A classwire that is left out of a bundle cannot reach the class-transformer inside it, and would take a class with
// `@Exclude` for one with nothing to hide. Those decorators leave no trace on a class, so only the bundle's text tells.
import { readFileSync } from 'node:fs';
import { DefinitionError } from '../../../errors/errors.js';
import { attempt } from '../../../registry/support/attempt.js';
import peers from './peers.cjs';

/** A line of class-transformer's storage that minifiers keep. */
const STORAGE = /\._ancestorsMap\s*=/;

/** The files of the calls that led here, as they are run and not as a source map names them. */
function callingFiles(): string[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Error.stackTraceLimit = 20;
  Error.prepareStackTrace = (_: Error, sites: NodeJS.CallSite[]): string[] =>
    sites.map((site: NodeJS.CallSite): string => site.getFileName() ?? '');
  try {
    return [new Error().stack ?? []].flat();
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

/** To be called while the application's own code is on the stack. */
export function refuseBundledTransformer(): void {
  if (peers.isBundled) return;
  const [own, ...callers] = attempt(callingFiles) ?? [];
  for (const file of callers) {
    if (file === own || file.includes('node_modules')) continue;
    const text = attempt((): string => readFileSync(file.startsWith('file:') ? new URL(file) : file, 'latin1'));
    if (text === undefined) continue;
    if (!STORAGE.test(text)) return;
    throw new DefinitionError(
      `class-transformer is bundled into ${file}, but classwire is not, and so cannot see its decorators. Put both ` +
        'into the bundle, or leave both out of it.',
    );
  }
}
