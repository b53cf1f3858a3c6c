import type { ClassTransformOptions } from 'class-transformer';
import { PlanCache } from '../../codec/calls/plan-cache.js';
import { remember } from '../../registry/memo.js';
import { DEFAULT_VIEW, type View } from '../../registry/view.js';
import { ClassPlan, type Settings } from './class-plan.js';
import type { Replying } from './occasion.js';

/** The plans of all classes, under one set of options. */
export class Plans {
  readonly untyped: ClassPlan;
  readonly #settings: Settings;
  readonly #byClass = new WeakMap<object, ClassPlan>();

  constructor(settings: Settings) {
    // The caller may change its lists later, and `targetMaps` would keep classes alive.
    const { groups, excludePrefixes } = settings.options;
    const copies = { groups: groups && [...groups], excludePrefixes: excludePrefixes && [...excludePrefixes] };
    this.#settings = { ...settings, options: { ...settings.options, ...copies, targetMaps: undefined } };
    this.untyped = new ClassPlan(undefined, this.#settings);
  }

  of(type: unknown): ClassPlan {
    if (typeof type !== 'function') return this.untyped;
    let plan = this.#byClass.get(type);
    if (plan === undefined) {
      plan = new ClassPlan(type, this.#settings);
      this.#byClass.set(type, plan);
    }
    return plan;
  }
}

type Cache = PlanCache<Settings & { readonly view: View }, Plans>;

function newCache(): Cache {
  return new PlanCache((settings: Settings & { readonly view: View }): Plans => new Plans(settings));
}

const forCalls = newCache();
const forReplies = new WeakMap<Replying, Cache>();

function viewFor({ groups, version, excludePrefixes }: ClassTransformOptions): View {
  if (groups === undefined && version === undefined && excludePrefixes === undefined) return DEFAULT_VIEW;
  return { ...DEFAULT_VIEW, key: JSON.stringify([groups, String(version), excludePrefixes]) };
}

export function plansFor({ storage, direction, options, inheritsStrategy, replying }: Settings): Plans {
  const switches =
    direction |
    (inheritsStrategy ? 4 : 0) |
    (options.strategy && options.strategy !== 'exposeAll' ? 8 : 0) |
    (options.excludeExtraneousValues ? 16 : 0) |
    (options.ignoreDecorators ? 32 : 0) |
    (options.enableImplicitConversion ? 64 : 0);
  const cache = replying === undefined ? forCalls : remember(forReplies, replying, newCache);
  return cache.find(switches, { storage, direction, options, inheritsStrategy, replying, view: viewFor(options) });
}
