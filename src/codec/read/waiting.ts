// The async checks of one run. Reading only notes them, and they run once it is over.

import { UnmarshalTypeError } from '../../errors/errors.js';
import { notSendersFault } from '../../errors/input-fault.js';
import type { PathSegment } from '../../errors/path.js';
import type { AsyncCheck, Rule } from '../../registry/constraints/rule.js';
import { prototypeOf } from '../../registry/dispatch/rules.js';
import { declaredModelOf, propertiesOf } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';
import { codeFailed } from './checks.js';
import { reportObjections } from './objections.js';
import type { Settle } from './options.js';
import { MAX_ISSUES } from './problems.js';
import { Refusal } from './refusal.js';
import type { Bookmark, Ending, Mark, Problem, Run, Spot, Waiting } from './run.js';
import { callCheck, type Objection, objectionsIn, under } from './verdicts.js';
import { giveMessages } from './wording.js';

const AT_A_TIME = 8;

/** Adds the problems that a check has found to the run. */
type Report = () => void;

interface Pending {
  readonly bookmark: Bookmark;
  readonly value: unknown;
  /** Gives nothing if the value passes. */
  readonly ask: () => Promise<Report | undefined>;
  /** The checks inside its value, which have to pass first. */
  readonly inner: readonly Pending[];
  readonly messages: [readonly Rule[], Spot][];
  /** Set once it has started, or has been withdrawn. */
  passes?: Promise<boolean>;
}

/** Innermost first. */
function trailTo(bookmark: Bookmark): PathSegment[] {
  const trail: PathSegment[] = [];
  for (let link = bookmark; link.outer !== undefined; link = link.outer) trail.push(link.key as PathSegment);
  return trail;
}

/** A copy that keeps what the fields hold now, before `afterRead` hashes a password. */
function asRead(instance: object): object {
  const model = declaredModelOf(prototypeOf(instance));
  const descriptors: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(instance);
  for (const property of model === undefined ? [] : propertiesOf(model)) {
    const value = attempt((): unknown => Reflect.get(instance, property));
    if (value !== undefined) descriptors[property] = { value, enumerable: true };
  }
  return Object.create(prototypeOf(instance), descriptors);
}

export class PendingChecks implements Waiting {
  readonly #run: Run;
  /** Inner ones come first. */
  readonly #all: Pending[] = [];
  /** Those that lie in no other so far. */
  readonly #outermost: Pending[] = [];
  readonly #found: Problem[] = [];
  #failure: { readonly order: number; readonly thrown: unknown } | undefined;

  constructor(run: Run) {
    this.#run = run;
  }

  addClassCheck(check: AsyncCheck, instance: object, at: Mark, subject: object, steps: readonly string[]): void {
    const hasHooks = declaredModelOf(prototypeOf(instance))?.afterReads.length;
    const given = hasHooks ? asRead(subject) : subject;
    this.addCheck(check, subject === instance ? given : instance, { at, below: [] }, given, steps);
  }

  addCheck(
    check: AsyncCheck,
    value: unknown,
    spot: Spot,
    subject: unknown = value,
    steps: readonly string[] = [],
  ): void {
    const run = this.#run;
    const ask = async (): Promise<Report | undefined> => {
      let verdict: unknown;
      try {
        verdict = await callCheck(check, subject, run.context);
      } catch (error) {
        throw codeFailed(run, spot.at, 'An asyncCheck', error);
      }
      const objections = objectionsIn(verdict, check).map((own: Objection): Objection => under(steps, own));
      return objections.length === 0
        ? undefined
        : (): void => reportObjections(run, objections, 'asyncCheck', value, spot);
    };
    const bookmark = run.bookmark(spot.at);
    this.#add(bookmark, value, ask, this.#outermost.splice(this.#firstInside(bookmark)));
  }

  addNested(at: Mark, settle: Settle, adopt: (error: UnmarshalTypeError) => void): void {
    const onError = (error: unknown): Report => {
      if (!(error instanceof UnmarshalTypeError)) throw error;
      return (): void => adopt(error);
    };
    this.#add(
      this.#run.bookmark(at),
      undefined,
      (): Promise<Report | undefined> => settle().then((): undefined => undefined, onError),
      [],
    );
  }

  giveMessages(rules: readonly Rule[], spot: Spot): void {
    const { order } = this.#run.bookmark(spot.at);
    for (let own = this.#outermost.at(-1); own?.bookmark.order === order; own = own.inner.at(-1))
      own.messages.push([rules, spot]);
  }

  withdraw(at: Mark, value: unknown): void {
    const inside = this.#outermost.slice(this.#firstInside(this.#run.bookmark(at)));
    for (const pending of inside) if (Object.is(pending.value, value)) pending.passes ??= Promise.resolve(false);
  }

  handOver(ending: Ending): void {
    const problems = [...this.#run.problems];
    if (this.#all.length > 0) this.#run.options?.defer?.((): Promise<unknown> => this.#settle(problems, ending));
  }

  #firstInside({ order }: Bookmark): number {
    return this.#outermost.findLastIndex(({ bookmark }: Pending): boolean => bookmark.order < order) + 1;
  }

  #add(bookmark: Bookmark, value: unknown, ask: Pending['ask'], inner: readonly Pending[]): void {
    const pending = { bookmark, value, ask, inner, messages: [] };
    this.#all.push(pending);
    this.#outermost.push(pending);
  }

  async #passes({ bookmark, ask, inner, messages }: Pending): Promise<boolean> {
    for (const { passes } of inner) if (!(await passes)) return false;
    try {
      const report = await ask();
      if (report === undefined) return true;
      const problems: Problem[] = [];
      this.#run.problems = problems;
      report();
      for (const [rules, spot] of messages) giveMessages(problems, 0, rules, spot);
      for (const problem of problems)
        this.#found.push(Object.assign(problem, { trail: trailTo(bookmark), order: bookmark.order }));
    } catch (thrown) {
      if (thrown instanceof Refusal) thrown.trail = trailTo(bookmark);
      if (bookmark.order < (this.#failure?.order ?? Infinity)) this.#failure = { order: bookmark.order, thrown };
    }
    return false;
  }

  async #settle(earlier: readonly Problem[], { conclude, explain }: Ending): Promise<unknown> {
    // A check that is done has nothing left to withdraw.
    this.#outermost.length = 0;
    const queue = this.#all.values();
    const work = async (): Promise<void> => {
      for (const pending of queue) {
        if (this.#failure !== undefined || this.#found.length >= MAX_ISSUES) return;
        pending.passes ??= this.#passes(pending);
        await pending.passes;
      }
    };
    // A nested call has one of the places of the outer one.
    await Promise.all(Array.from({ length: this.#run.options?.isNested ? 1 : AT_A_TIME }, work));
    this.#run.problems = this.#failure === undefined ? [...earlier, ...this.#found] : [];
    if (this.#failure !== undefined) {
      const { thrown } = this.#failure;
      throw notSendersFault(thrown instanceof Refusal ? explain(thrown) : thrown);
    }
    return conclude();
  }
}
