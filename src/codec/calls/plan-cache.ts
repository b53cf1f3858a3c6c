import { DEFAULT_VIEW, MOST_VIEWS, type View } from '../../registry/fields/view.js';
import { Recent } from '../../registry/support/memo.js';
import { perRevision } from '../../registry/support/revision.js';

/** Plans by their settings: a number for the switches, and the view. */
export class PlanCache<Settings extends { readonly view: View }, Plan> {
  readonly #make: (settings: Settings) => Plan;
  readonly #plain = perRevision((): Map<number, Plan> => new Map());
  readonly #views = perRevision((): Recent<Plan> => new Recent(MOST_VIEWS));

  constructor(make: (settings: Settings) => Plan) {
    this.#make = make;
  }

  find(switches: number, settings: Settings): Plan {
    if (settings.view !== DEFAULT_VIEW) return this.#findView(switches, settings);
    const plans = this.#plain();
    let plan = plans.get(switches);
    if (plan === undefined) {
      plan = this.#make(settings);
      plans.set(switches, plan);
    }
    return plan;
  }

  #findView(switches: number, settings: Settings): Plan {
    return this.#views().find(switches + settings.view.key, (): Plan => this.#make(settings));
  }
}
