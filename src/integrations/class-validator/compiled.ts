// Stands in for the methods of class-validator's `Validator`, for the calls whose outcome is certain to be the same.
import { PlanCache } from '../../codec/calls/plan-cache.js';
import { isListOfStrings } from '../../registry/fields/options.js';
import { DEFAULT_VIEW, viewOf } from '../../registry/fields/view.js';
import { once, remember } from '../../registry/support/memo.js';
import type { Host, Run } from './contract.js';
import { withoutEmpty } from './errors.js';
import {
  listsOf,
  type MessageModule,
  type Package,
  type ValidationError,
  type Validator,
  type ValidatorOptions,
} from './package.js';
import { Plans, type Selection, type Shared } from './plans.js';
import { Provenance } from './provenance.js';
import { checkObject, nextEpoch } from './walk.js';

type Methods = Record<'validate' | 'validateSync' | 'validateOrReject' | 'coreValidate', unknown>;

const NO_OPTIONS: ValidatorOptions = {};

function isShown(setting: unknown): boolean {
  return setting === undefined || setting === true;
}

export class CompiledValidator {
  readonly #host: Host;
  readonly #stock: Methods;
  readonly #plans: PlanCache<Selection, Plans>;
  #see: ((object: unknown) => void) | undefined;

  constructor(real: Package, messages: MessageModule) {
    const storage = real.getMetadataStorage();
    const provenance = new Provenance(real);
    const forbidsUnknownByDefault = once((): boolean => new real.Validator().validateSync(new (class {})()).length > 0);
    this.#host = { real, messages, storage, forbidsUnknownByDefault };
    const { validate, validateSync, validateOrReject, coreValidate } = real.Validator.prototype as unknown as Methods;
    this.#stock = { validate, validateSync, validateOrReject, coreValidate };
    const shared: Shared = new WeakMap();
    this.#plans = new PlanCache((selection: Selection): Plans => new Plans(storage, provenance, selection, shared));
  }

  /** Schemas by name, a `Validator` of the application's and the like are left to the package. */
  takes(validator: Validator, object: unknown, options: ValidatorOptions | undefined): boolean {
    const methods = validator as unknown as Methods;
    const stock = this.#stock;
    const { storage } = this.#host;
    const { groups, enableDebugMessages } = options || NO_OPTIONS;
    return (
      typeof object === 'object' &&
      object !== null &&
      methods.validate === stock.validate &&
      methods.validateSync === stock.validateSync &&
      methods.validateOrReject === stock.validateOrReject &&
      methods.coreValidate === stock.coreValidate &&
      (globalThis as { classValidatorMetadataStorage?: unknown }).classValidatorMetadataStorage === storage &&
      listsOf(storage) instanceof Map &&
      (!groups || isListOfStrings(groups)) &&
      (!enableDebugMessages || storage.hasValidationMetaData)
    );
  }

  /** Shows a function each object that is validated from now on, here or by the package. */
  watch(see: (object: unknown) => void): void {
    this.#see = see;
    const methods = this.#host.real.Validator.prototype as unknown as Methods;
    for (const name of ['validateSync', 'coreValidate'] as const) {
      const method = methods[name] as (...args: unknown[]) => unknown;
      methods[name] = function (this: Validator, ...args: unknown[]): unknown {
        see(args[0]);
        return method.apply(this, args);
      };
      if (this.#stock[name] === method) this.#stock[name] = methods[name];
    }
  }

  validateSync(object: object, options: ValidatorOptions | undefined): ValidationError[] {
    this.#see?.(object);
    const errors = checkObject(this.#start(options, true), object, undefined);
    return errors === undefined ? [] : withoutEmpty(errors);
  }

  validate(object: object, options: ValidatorOptions | undefined): Promise<ValidationError[]> {
    this.#see?.(object);
    const run = this.#start(options, false);
    const errors = checkObject(run, object, undefined);
    if (errors === undefined) return Promise.resolve([]);
    return Promise.all(run.pending ?? []).then((): ValidationError[] => withoutEmpty(errors));
  }

  #start(given: ValidatorOptions | undefined, isSync: boolean): Run {
    const options = given || NO_OPTIONS;
    const { groups, validationError } = options;
    const always = Boolean(options.always);
    const strictGroups = Boolean(options.strictGroups);
    const view = groups ? viewOf({ groups }) : DEFAULT_VIEW;
    const skipsMissing = options.skipMissingProperties === true;
    return {
      host: this.#host,
      plans: this.#plans.find((always ? 1 : 0) | (strictGroups ? 2 : 0), { view, always, strictGroups }),
      epoch: nextEpoch(),
      isSync,
      hasOptions: options === given,
      skipsUndefined: skipsMissing || options.skipUndefinedProperties === true,
      skipsNull: skipsMissing || options.skipNullProperties === true,
      stopsAtFirst: Boolean(options.stopAtFirstError),
      whitelists: Boolean(options.whitelist),
      forbidsUnlisted: Boolean(options.forbidNonWhitelisted),
      forbidsUnknown: options.forbidUnknownValues !== false,
      dismissesMessages: Boolean(options.dismissDefaultMessages),
      showsTarget: !validationError || isShown(validationError.target),
      showsValue: !validationError || isShown(validationError.value),
      pending: undefined,
    };
  }
}

const byValidator = new WeakMap<object, CompiledValidator>();

/** One for each copy of the package, whichever entry asks. */
export function compiledFor(real: Package, messages: MessageModule): CompiledValidator {
  return remember(byValidator, real.Validator, (): CompiledValidator => new CompiledValidator(real, messages));
}
