// Decides, for each type of a plan, whether `toPlain` copies its values or goes by way of text.
import { hookOf } from '../../registry/dispatch/extensions.js';
import { attempt } from '../../registry/support/attempt.js';
import { once, remember } from '../../registry/support/memo.js';
import { type ClassNode, type TypeNode, withoutNull } from '../../registry/types/type-node.js';
import { CompileCache } from '../calls/compile-cache.js';
import { canGenerate, Unit } from '../generate/code.js';
import { casesOf } from '../generate/write-cases.js';
import { actsAsRecord } from '../rules/collections.js';
import { entryFlags } from '../settings/flags.js';
import { WarmUp } from '../settings/warm-up.js';
import type { WriteField, WritePlan, WriteStep } from '../write/contract.js';
import { isPlainDataUsual } from '../write/plain-data.js';
import { type Copies, generateCopy, generateFieldsCopy } from './copy-code.js';
import { anyCopy, copyProperties } from './copy-data.js';
import { byText, type Copy, type Copying } from './copying.js';

/** A field that is handed over costs as much as this many of a class that is handed over whole. */
const HANDOVER_COST = 3;

/** The cache variant after those of the flags that differ between positions. */
const FIELDS = 4;

interface FieldsCopy {
  copy: Copy;
}

class PlanCopies implements Copies {
  readonly plan: WritePlan;
  readonly #cache = new CompileCache();
  readonly #any = once((): Copy => {
    return anyCopy(this.plan, (type: ClassNode): Copy | undefined => {
      return this.isForText(type) ? undefined : this.#fieldsOrKey(type);
    });
  });

  constructor(plan: WritePlan) {
    this.plan = plan;
  }

  copy(type: TypeNode, flags: number): Copy {
    return this.#cache.find(type, flags >> 6) ?? this.#cache.add(type, flags >> 6, this.#compile(type, flags));
  }

  isForText(nullable: TypeNode): boolean {
    const type = withoutNull(nullable);
    if (type.kind === 'record') return this.isForText(type.value);
    if (!this.#hasCases(type)) return true;
    if (type.kind === 'list') return this.isForText(type.item);
    return type.kind === 'class' && this.#copiedFields(type) === undefined;
  }

  fields(type: ClassNode): FieldsCopy {
    return this.#cache.find(type, FIELDS) ?? this.#cache.add(type, FIELDS, this.#fieldsCopy(type));
  }

  otherwise(nullable: TypeNode, flags: number): Copy {
    const type = withoutNull(nullable);
    if (type.kind === 'any' && isPlainDataUsual(flags, this.plan)) return this.#any();
    const handOver = byText(this.plan.encoder(nullable, flags));
    if (type.kind !== 'record' || this.isForText(type)) return handOver;
    const copy = this.copy(type.value, entryFlags(flags));
    return (copying: Copying, value: unknown): unknown =>
      actsAsRecord(value) ? copyProperties(copying, value, copy) : handOver(copying, value);
  }

  #compile(type: TypeNode, flags: number): Copy {
    return (type.kind !== 'any' && canGenerate(0) && generateCopy(type, flags, this)) || this.otherwise(type, flags);
  }

  /** Objects go by way of text until code would pay. */
  #fieldsCopy(type: ClassNode): FieldsCopy {
    const own = this.plan.classWriter(type);
    const warmUp = new WarmUp();
    const counting = (copying: Copying, value: unknown): unknown => {
      const { size } = copying;
      const plain = copying.handOver(own.write, value);
      warmUp.count(copying.size - size);
      return plain;
    };
    const generate = (): void => {
      const fields = this.#copiedFields(type);
      entry.copy = (fields && generateFieldsCopy(own.table(), fields, this)) ?? counting;
    };
    const entry: FieldsCopy = {
      copy(copying: Copying, value: unknown): unknown {
        entry.copy = counting;
        warmUp.start(generate);
        return entry.copy(copying, value);
      },
    };
    return entry;
  }

  #fieldsOrKey(type: ClassNode): Copy {
    const entry = this.fields(type);
    const copy = (copying: Copying, value: unknown): unknown => entry.copy(copying, value);
    const unloaded = hookOf('unloaded');
    if (unloaded === undefined) return copy;
    const asKey = byText(this.plan.encoder(type, this.plan.flags));
    return (copying: Copying, value: unknown): unknown =>
      (unloaded(value as object) === undefined ? copy : asKey)(copying, value);
  }

  /** The case of `null` does not count. */
  #hasCases(type: TypeNode): boolean {
    return casesOf(type, { unit: new Unit(), plan: this.plan }).length > 1;
  }

  #copiedFields(type: ClassNode): WriteField[] | undefined {
    // A class that is declared wrongly is left to its encoder, which throws for a value that reaches it.
    const steps = attempt((): readonly WriteStep[] => this.plan.table(type).steps);
    if (steps === undefined) return undefined;
    const fields = steps.filter((step: WriteStep): step is WriteField => step.kind === 'field');
    const handedOver = fields.filter(({ model }: WriteField): boolean => {
      return withoutNull(model.type).kind !== 'record' && !this.#hasCases(model.type);
    });
    const isWorthIt = fields.length === steps.length && handedOver.length * HANDOVER_COST <= fields.length;
    return isWorthIt && canGenerate(fields.length) ? fields : undefined;
  }
}

const copiesOfPlans = new WeakMap<WritePlan, PlanCopies>();

/** For a plan with the flags of `toPlain`, which leaves no cycles out. */
export function copyOfType(type: TypeNode, plan: WritePlan): Copy {
  return remember(copiesOfPlans, plan, (): PlanCopies => new PlanCopies(plan)).copy(type, plan.flags);
}
