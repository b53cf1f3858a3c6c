import type { ClassTransformOptions } from 'class-transformer';
import { PlanCache } from '../../codec/calls/plan-cache.js';
import { DEFAULT_VIEW, MOST_VIEWS, type View } from '../../registry/fields/view.js';
import { Recent, remember } from '../../registry/support/memo.js';
import { perRevision } from '../../registry/support/revision.js';
import { ClassPlan, type Settings, selectionOf } from './class-plan.js';
import type { Replying } from './occasion.js';

/** The plans of a class, by the decorators that apply. Groups that select the same ones share a plan. */
type Shared = WeakMap<object, Recent<ClassPlan>>;

/** The plans of all classes, under one set of options. */
export class Plans {
  readonly #untyped: ClassPlan;
  readonly #settings: Settings;
  readonly #byClass = new WeakMap<object, ClassPlan>();
  readonly #shared: Shared;
  readonly #otherOptions: string;

  constructor(settings: Settings, shared: Shared) {
    // The caller may change its lists later, and `targetMaps` would keep classes alive.
    const { groups, excludePrefixes } = settings.options;
    const copies = { groups: groups && [...groups], excludePrefixes: excludePrefixes && [...excludePrefixes] };
    this.#settings = { ...settings, options: { ...settings.options, ...copies, targetMaps: undefined } };
    this.#shared = shared;
    this.#otherOptions = JSON.stringify([switchesOf(settings), excludePrefixes]);
    this.#untyped = this.#find(undefined);
  }

  of(type: unknown): ClassPlan {
    if (typeof type !== 'function') return this.#untyped;
    let plan = this.#byClass.get(type);
    if (plan === undefined) {
      plan = this.#find(type);
      this.#byClass.set(type, plan);
    }
    return plan;
  }

  #find(type: object | undefined): ClassPlan {
    const plans = remember(this.#shared, type ?? this.#shared, (): Recent<ClassPlan> => new Recent(MOST_VIEWS));
    const key = this.#otherOptions + selectionOf(type, this.#settings);
    return plans.find(key, (): ClassPlan => new ClassPlan(type, this.#settings));
  }
}

type Cache = PlanCache<Settings, Plans>;

function newCache(): Cache {
  const shared = perRevision((): Shared => new WeakMap());
  return new PlanCache((settings: Settings): Plans => new Plans(settings, shared()));
}

const forCalls = newCache();
const forReplies = new WeakMap<Replying, Cache>();

export function viewFor({ groups, version, excludePrefixes }: ClassTransformOptions): View {
  if (groups === undefined && version === undefined && excludePrefixes === undefined) return DEFAULT_VIEW;
  return { ...DEFAULT_VIEW, key: JSON.stringify([groups, String(version), excludePrefixes]) };
}

function switchesOf({ direction, options, inheritsStrategy }: Settings): number {
  return (
    direction |
    (inheritsStrategy ? 4 : 0) |
    (options.strategy && options.strategy !== 'exposeAll' ? 8 : 0) |
    (options.excludeExtraneousValues ? 16 : 0) |
    (options.ignoreDecorators ? 32 : 0) |
    (options.enableImplicitConversion ? 64 : 0)
  );
}

export function plansFor(settings: Settings): Plans {
  const cache = settings.replying === undefined ? forCalls : remember(forReplies, settings.replying, newCache);
  return cache.find(switchesOf(settings), settings);
}
