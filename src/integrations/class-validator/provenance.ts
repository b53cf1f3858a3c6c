// Tells which constraints are the package's own. A name proves nothing, since an application may give its own check the
// name `isEmail`, and no check may be called just to try it. So a constraint is known by the code that calls it.
import { attempt } from '../../registry/support/attempt.js';
import { once, remember } from '../../registry/support/memo.js';
import type { Checker, Constraint, Metadata, Package, ValidationArguments } from './package.js';
import { SURE_PASSES, type SurePass, type SureTest } from './sure-passes.js';

/** A constraint that `registerDecorator` has made for one decorator. No container has anything to inject into it. */
export class Wrapper {
  readonly constraint: Constraint;
  readonly checker: Checker;
  /** It may only be used once `isGenuine` is true. */
  readonly sureTest: SureTest | undefined;
  isGenuine: boolean = false;
  /** Where the package's own check reads its arguments, until the first call has been compared with that. */
  #expected: string | undefined;

  constructor(constraint: Constraint, sureTest?: SureTest, expected?: string) {
    this.constraint = constraint;
    this.checker = checkerOf(constraint);
    this.sureTest = sureTest;
    this.#expected = expected;
  }

  validate(value: unknown, args: ValidationArguments): unknown {
    const answer = this.isGenuine ? this.sureTest?.(value, args.constraints) : undefined;
    if (answer !== undefined) return answer;
    const expected = this.#expected;
    if (expected === undefined) return this.checker.validate(value, args);
    this.#expected = undefined;
    return watched(this.checker, value, args, (reader: string): void => {
      this.isGenuine = reader === expected;
    });
  }
}

function checkerOf({ target }: Constraint): Checker {
  return new (target as new () => Checker)();
}

/** Calls the checker, and tells from where in the source it first reads `args.constraints`. */
function watched(checker: Checker, value: unknown, args: ValidationArguments, tell: (reader: string) => void): unknown {
  const usual = Object.getOwnPropertyDescriptor(args, 'constraints') as PropertyDescriptor;
  const set = (constraints: unknown): unknown =>
    Object.defineProperty(args, 'constraints', { ...usual, value: constraints });
  const get = (): unknown => {
    set(usual.value);
    // The getter, the check and the wrapper. Engines differ in whether a heading comes first.
    const frames = String(new Error().stack).split('\n');
    tell(
      frames
        .filter((frame: string): boolean => /:\d+/.test(frame))
        .slice(0, 3)
        .join(),
    );
    return usual.value;
  };
  return checker.validate(value, Object.defineProperty(args, 'constraints', { get, set }));
}

function sourceOf({ target }: Constraint): string {
  return `${target}${target.prototype?.validate}`;
}

export class Provenance {
  readonly #real: Package;
  readonly #wrappers = new WeakMap<Constraint, Wrapper>();
  readonly #readers = new Map<SurePass, string>();
  /** Reads its arguments as the package's checks do, but from another place. */
  readonly #control = once((): [Constraint, Metadata] => {
    const validate = (_: unknown, args?: ValidationArguments): boolean => args?.constraints === undefined;
    return this.#recordedBy(this.#real.ValidateBy({ name: 'control', validator: { validate } }));
  });

  constructor(real: Package) {
    this.#real = real;
  }

  /** Nothing for a rule whose constraint is a class of the application. */
  wrapperOf(metadata: Metadata): Wrapper | undefined {
    const [constraint, ...others] = this.#real
      .getMetadataStorage()
      .getTargetValidatorConstraints(metadata.constraintCls);
    if (constraint === undefined || others.length > 0 || sourceOf(constraint) !== sourceOf(this.#control()[0]))
      return undefined;
    return remember(this.#wrappers, constraint, (): Wrapper => {
      const pass = Array.isArray(metadata.constraints) ? SURE_PASSES.get(constraint.name) : undefined;
      const reader = pass && remember(this.#readers, pass, (): string => this.#readerOf(pass));
      return reader ? new Wrapper(constraint, pass?.testFor(metadata.constraints), reader) : new Wrapper(constraint);
    });
  }

  /** Empty where stack traces do not tell one place from another. */
  #readerOf({ sample }: SurePass): string {
    const readerIn = ([constraint, { constraints }]: [Constraint, Metadata]): string => {
      let found = '';
      watched(checkerOf(constraint), undefined, { constraints } as ValidationArguments, (reader: string): void => {
        found = reader;
      });
      return found;
    };
    const reader = attempt((): string => readerIn(this.#recordedBy(sample(this.#real)))) ?? '';
    return reader === readerIn(this.#control()) ? '' : reader;
  }

  /** What a decorator would add to the storage, which other tools list. */
  #recordedBy(decorator: PropertyDecorator): [Constraint, Metadata] {
    const global = globalThis as { classValidatorMetadataStorage?: unknown };
    const storage = this.#real.getMetadataStorage();
    const recorded: unknown[] = [];
    const record = (entry: unknown): unknown => recorded.push(entry);
    global.classValidatorMetadataStorage = { addConstraintMetadata: record, addValidationMetadata: record };
    try {
      decorator({}, 'sample');
    } finally {
      global.classValidatorMetadataStorage = storage;
    }
    return recorded as [Constraint, Metadata];
  }
}
