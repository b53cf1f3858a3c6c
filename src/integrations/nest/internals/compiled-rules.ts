// A ValidationPipe keeps its validator package to itself, and a subclass may wrap the call. Either way the call ends in
// class-validator's `Validator`, so the compiled functions step in there, for that one call.
import { once } from '../../../registry/support/memo.js';
import { type CompiledValidator, compiledFor } from '../../class-validator/compiled.js';
import type { MessageModule, Package, Validator } from '../../class-validator/package.js';
import { loadIfInstalled } from './loading.js';
import { canReadRules, validator } from './optional-peers.js';

const loaded = once((): [Validator, CompiledValidator] | undefined => {
  const real = validator() as Package;
  const messages = loadIfInstalled<MessageModule>('class-validator/cjs/validation/ValidationUtils.js');
  return messages && [real.Validator.prototype, compiledFor(real, messages)];
});

/** `call` is to reach class-validator's `validate` before it awaits anything. Otherwise it just runs as usual. */
export function withCompiledRules<T>(call: () => T): T {
  const found = canReadRules() ? loaded() : undefined;
  if (found === undefined) return call();
  const [prototype, compiled] = found;
  const { validate } = prototype;
  prototype.validate = function (this: Validator, ...args: [object, object?]): unknown {
    prototype.validate = validate;
    return compiled.takes(this, args[0], args[1])
      ? compiled.validate(args[0], args[1])
      : Reflect.apply(validate, this, args);
  } as typeof validate;
  try {
    return call();
  } finally {
    prototype.validate = validate;
  }
}

/** By each object that a pipe has borrowed: whether class-validator has been called on it. */
const watched = new WeakMap<object, boolean>();

const startWatching = once((): void =>
  loaded()?.[1].watch(
    (object: unknown): unknown => watched.has(object as object) && watched.set(object as object, true),
  ),
);

/** Gives the test whether class-validator has been called on the object since. A call that is not seen does not count. */
export function watchValidation(object: unknown): () => boolean {
  if (typeof object === 'object' && object !== null && canReadRules()) {
    startWatching();
    watched.set(object, false);
  }
  return (): boolean => watched.get(object as object) === true;
}
