// One list of keys that the values of a class come with, and the code that copies such a value.
import type { TransformMetadata, TypeMetadata } from 'class-transformer';
import { type Code, canGenerate, js, Unit } from '../../codec/generate/code.js';
import { isOrdinaryKey } from '../../codec/rules/entries.js';
import type { Bag } from './target.js';

export interface Step {
  /** The key in the value that is read. */
  readonly from: string;
  /** The key in the result. */
  readonly to: string;
  readonly property: string;
  readonly declaredType: TypeMetadata | undefined;
  /** Under `enableImplicitConversion`. */
  readonly implicitType: unknown;
  readonly transforms: readonly TransformMetadata['transformFn'][];
  /** An instance of the class cannot take this key: it names a method, or a getter with no setter. */
  readonly isReserved: boolean;
}

/** Does one step in full, given the value that was found under its key. */
type Finish = (step: Step, found: unknown) => void;
type Copy = (value: Bag, result: Bag, finish: Finish) => void;

/** Keys may come from a request, so only a list that keeps coming back is worth compiling. */
const USES_BEFORE_COMPILING = 16;

/** Equals `finish` for a scalar that no decorator touches. */
function stepCode(step: Step, isToPlain: boolean, unit: Unit): Code {
  const { from, to } = step;
  const isUntouched =
    step.declaredType === undefined && !step.implicitType && step.transforms.length === 0 && isOrdinaryKey(to);
  const isScalar = js`typeof v === 'string' || typeof v === 'number' || typeof v === 'boolean' || v === null`;
  const copy = js`v = value[${from}]; if (${isUntouched} && (${isScalar})) result[${to}] = v; else finish(${unit.use(step)}, v);`;
  return isToPlain ? copy : js`if (${!step.isReserved} && typeof result[${to}] !== 'function') { ${copy} }`;
}

export class Shape {
  readonly keys: readonly string[];
  readonly steps: readonly Step[];
  #uses: number = 0;
  #copy: Copy | undefined;

  constructor(keys: readonly string[], steps: readonly Step[]) {
    this.keys = keys;
    this.steps = steps;
  }

  matches(keys: readonly string[]): boolean {
    const own = this.keys;
    if (own.length !== keys.length) return false;
    for (let i = 0; i < own.length; i++) if (own[i] !== keys[i]) return false;
    return true;
  }

  /** All steps as one function, from an object that is no Map into a new one. */
  compiled(isToPlain: boolean): Copy | undefined {
    if (this.#copy === undefined && ++this.#uses === USES_BEFORE_COMPILING && canGenerate(this.steps.length)) {
      const unit = new Unit();
      const steps = this.steps.map((step: Step): Code => stepCode(step, isToPlain, unit));
      this.#copy = unit.build(js`function copyGenerated(value, result, finish) { let v; ${steps} }`);
    }
    return this.#copy;
  }
}
