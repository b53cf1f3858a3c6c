import { DefinitionError } from '../../errors/errors.js';
import type { Storage } from './metadata.js';

/** The storage that a real decorator writes to. With another one, no `@Exclude` would be seen. */
export function storageBehind(
  Expose: typeof import('class-transformer').Expose,
  candidates: readonly Storage[],
): Storage {
  class Probe {}
  Expose()(Probe, undefined as never);
  const found = candidates.find((candidate: Storage): boolean => candidate._exposeMetadatas.delete(Probe));
  if (found !== undefined) return found;
  throw new DefinitionError(
    "The metadata of class-transformer's decorators was not found. Install one copy of 0.5.1. If a bundle leaves " +
      'class-transformer out, it has to leave out class-transformer/* too.',
  );
}
