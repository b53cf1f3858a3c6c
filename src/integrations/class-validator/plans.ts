// Asks class-validator once which decorators a class has under a set of options, and again when it has got more.
import { USUAL_OBJECT, WarmUp } from '../../codec/settings/warm-up.js';
import { MOST_VIEWS, type View } from '../../registry/fields/view.js';
import { Recent, remember } from '../../registry/support/memo.js';
import type { CheckProperties, ClassPlan, Errors, PropertyRules, Rule, Run } from './contract.js';
import { generateCheck } from './generate.js';
import {
  CONDITIONAL,
  CUSTOM,
  DEFINED,
  listsOf,
  type Metadata,
  NESTED,
  PROMISED,
  type Storage,
  WHITELIST,
} from './package.js';
import type { Provenance } from './provenance.js';
import { checkProperty } from './walk.js';

/** The options that choose among decorators. */
export interface Selection {
  /** Only its groups count. */
  readonly view: View;
  readonly always: boolean;
  readonly strictGroups: boolean;
}

function propertyRules(name: string, all: readonly Metadata[], provenance: Provenance): PropertyRules {
  const of = (sort: string): Metadata[] => all.filter(({ type }: Metadata): boolean => type === sort);
  const ruleOf = (metadata: Metadata): Rule => ({ metadata, wrapper: provenance.wrapperOf(metadata) });
  const withContext = (list: Metadata[]): Metadata[] => list.filter(({ context }: Metadata): unknown => context);
  const later = all.filter(({ type }: Metadata): boolean => type !== DEFINED && type !== WHITELIST);
  const nested = of(NESTED);
  return {
    name,
    conditions: of(CONDITIONAL),
    defined: of(DEFINED).map(ruleOf),
    custom: of(CUSTOM).map(ruleOf),
    nested,
    definedContexts: withContext(of(DEFINED)),
    contexts: withContext(later),
    ofItems: nested.length === all.length ? undefined : propertyRules(name, nested, provenance),
    awaitsValue: of(PROMISED).length > 0,
  };
}

function walkOf(properties: readonly PropertyRules[]): CheckProperties {
  return (run: Run, object: object, known: Errors): Errors => {
    let errors = known;
    for (const rules of properties) errors = checkProperty(run, rules, object, errors);
    return errors;
  };
}

/** Objects of one class mostly have the same keys in the same places, which spares the look-up. */
function whitelistOf(byProperty: Record<string, readonly Metadata[]>): ClassPlan['isListed'] {
  const seen: string[] = [];
  return (key: string, place: number): boolean => {
    if (place < seen.length && seen[place] === key) return true;
    // As in the package, this also finds some members of Object.prototype.
    if (!byProperty[key] || byProperty[key].length === 0) return false;
    if (place <= seen.length) seen[place] = key;
    return true;
  };
}

/** The decorators of a class or of one of its bases, as they were when a plan was made. */
interface Source {
  readonly owner: unknown;
  readonly list: readonly Metadata[];
  readonly count: number;
}

interface Entry {
  readonly plan: ClassPlan;
  readonly sources: readonly Source[];
  classCount: number;
  epoch: number;
}

const numbers = new WeakMap<Metadata, number>();
let numbered = 0;

function numberOf(metadata: Metadata): number {
  return remember(numbers, metadata, (): number => ++numbered);
}

/** The plans of a class, by the decorators that apply. Groups that select the same ones share a plan. */
export type Shared = WeakMap<object, Recent<ClassPlan>>;

export class Plans {
  readonly #storage: Storage;
  readonly #provenance: Provenance;
  readonly #selection: Selection;
  readonly #entries = new WeakMap<object, Entry>();
  readonly #shared: Shared;

  constructor(storage: Storage, provenance: Provenance, selection: Selection, shared: Shared) {
    this.#shared = shared;
    this.#storage = storage;
    this.#provenance = provenance;
    this.#selection = selection;
  }

  /** `type` is whatever an object has under `constructor`. */
  planOf(type: unknown, { epoch }: Run): ClassPlan {
    if (typeof type !== 'function') return this.#find(type);
    let entry = this.#entries.get(type);
    if (entry?.epoch === epoch) return entry.plan;
    if (entry === undefined || !this.#isCurrent(entry, type)) {
      entry = { plan: this.#find(type), sources: this.#sourcesOf(type), classCount: 0, epoch };
      this.#entries.set(type, entry);
    }
    entry.classCount = listsOf(this.#storage).size;
    entry.epoch = epoch;
    return entry.plan;
  }

  #isCurrent({ sources, classCount }: Entry, type: object): boolean {
    const lists = listsOf(this.#storage);
    for (const { owner, list, count } of sources) if (lists.get(owner) !== list || list.length !== count) return false;
    return lists.size === classCount || this.#sourcesOf(type).length === sources.length;
  }

  #sourcesOf(type: object): Source[] {
    const sources: Source[] = [];
    const prototype: unknown = Reflect.get(type, 'prototype');
    for (const [owner, list] of listsOf(this.#storage)) {
      if (owner === type || prototype instanceof (owner as ObjectConstructor))
        sources.push({ owner, list, count: list.length });
    }
    return sources;
  }

  #find(type: unknown): ClassPlan {
    const { view, always, strictGroups } = this.#selection;
    const groups = [...view.groups];
    const storage = this.#storage;
    const all = storage.getTargetValidationMetadatas(type as ObjectConstructor, '', always, strictGroups, groups);
    if (typeof type !== 'function') return this.#compile(type, all);
    const plans = remember(this.#shared, type, (): Recent<ClassPlan> => new Recent(MOST_VIEWS));
    return plans.find(all.map(numberOf).join(), (): ClassPlan => this.#compile(type, all));
  }

  #compile(type: unknown, all: Metadata[]): ClassPlan {
    const byProperty = this.#storage.groupByPropertyName(all);
    const properties = Object.entries(byProperty).map(
      ([name, own]: [string, Metadata[]]): PropertyRules => propertyRules(name, own, this.#provenance),
    );
    const [walk, warmUp] = [walkOf(properties), new WarmUp()];
    const plan = {
      isEmpty: all.length === 0,
      isListed: whitelistOf(byProperty),
      check(...args: Parameters<CheckProperties>): Errors {
        warmUp.count(USUAL_OBJECT);
        return walk(...args);
      },
    };
    warmUp.start((): void => {
      plan.check = (typeof type === 'function' && generateCheck(properties, type.name)) || walk;
    });
    return plan;
  }
}
