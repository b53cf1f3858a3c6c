import { perRevision } from '../../registry/revision.js';
import { DEFAULT_VIEW, type View } from '../../registry/view.js';

/** Groups and versions may come from requests, so only this many views stay compiled. */
const MOST_VIEWS = 64;

/** Plans by their settings: a number for the switches, and the view. */
export class PlanCache<Settings extends { readonly view: View }, Plan> {
  readonly #make: (settings: Settings) => Plan;
  readonly #plain = perRevision((): Map<number, Plan> => new Map());
  /** In the order of their last use. */
  readonly #views = perRevision((): Map<string, Plan> => new Map());

  constructor(make: (settings: Settings) => Plan) {
    this.#make = make;
  }

  find(switches: number, settings: Settings): Plan {
    if (settings.view !== DEFAULT_VIEW) return this.#findView(switches + settings.view.key, settings);
    const plans = this.#plain();
    let plan = plans.get(switches);
    if (plan === undefined) {
      plan = this.#make(settings);
      plans.set(switches, plan);
    }
    return plan;
  }

  #findView(key: string, settings: Settings): Plan {
    const plans = this.#views();
    const plan = plans.get(key) ?? this.#make(settings);
    plans.delete(key);
    plans.set(key, plan);
    if (plans.size > MOST_VIEWS) plans.delete(plans.keys().next().value as string);
    return plan;
  }
}
