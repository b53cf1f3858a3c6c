import { registeredReader } from '../../registry/dispatch/custom.js';
import { isPatch } from '../../registry/dispatch/extensions.js';
import { hasPath } from '../../registry/fields/paths.js';
import type { View } from '../../registry/fields/view.js';
import { modelOf } from '../../registry/model/model.js';
import { once } from '../../registry/support/memo.js';
import { type ClassNode, type TypeNode, unrefined } from '../../registry/types/type-node.js';
import { generateRead } from '../generate/read.js';
import { compileDecoder } from '../kinds/decoders.js';
import { wireKinds } from '../kinds/wire-kinds.js';
import { brought } from '../read/brought.js';
import { finished } from '../read/chain.js';
import { tableFinish } from '../read/class-finish.js';
import { codecDecoder } from '../read/codec.js';
import type { ClassReader, Decode, MergeSettings, ReadPlan, ReadSettings, ReadTable } from '../read/contract.js';
import { pathsDecoder } from '../read/path-tables.js';
import type { Reader } from '../read/reader.js';
import { rulesFinish } from '../read/refined.js';
import { readTable } from '../read/table.js';
import { readModel } from '../rules/in-view.js';
import { CompileCache } from './compile-cache.js';
import { PlanCache } from './plan-cache.js';

// Cache variants, after the two of `decoder`: bare and quoted.
const BUILT_IN = 2;
const CLASS = 4;
const IN_ITEM = 5;

class Plan implements ReadPlan {
  readonly rejectsDuplicates: boolean;
  readonly isTrusted: boolean;
  readonly partial: boolean | 'objects';
  readonly isPartial: boolean;
  readonly isInItem: boolean;
  readonly isRelaxed: boolean;
  readonly awaits: boolean;
  readonly view: View;
  readonly merging: MergeSettings | undefined;
  readonly isMergePatch: boolean;
  readonly forItems: ReadPlan;
  readonly wireKinds: ReadPlan['wireKinds'] = wireKinds;
  /** The plan that this one reads the items for. Each refers to entries of the other, so they share a cache. */
  readonly #outer: Plan | undefined;
  readonly #cache: CompileCache;
  readonly #firstVariant: number;

  constructor(settings: ReadSettings, outer?: Plan) {
    this.rejectsDuplicates = settings.rejectsDuplicates;
    this.isTrusted = settings.isTrusted;
    this.partial = settings.partial;
    this.isInItem = outer !== undefined;
    this.isPartial = this.isInItem ? this.partial === true : this.partial !== false;
    this.isRelaxed = settings.isRelaxed;
    this.awaits = settings.awaits;
    this.view = settings.view;
    this.merging = settings.merging;
    this.isMergePatch = this.merging?.patchDecoder !== undefined;
    this.#outer = outer;
    this.#cache = outer === undefined ? new CompileCache() : outer.#cache;
    this.#firstVariant = this.isInItem ? IN_ITEM : 0;
    this.forItems = this.isInItem || this.partial === false ? this : new Plan(settings, this);
  }

  decoder(type: TypeNode, quoted: boolean): Decode {
    const variant = this.#firstVariant + Number(quoted);
    return this.#cache.find(type, variant) ?? this.#cache.add(type, variant, this.#compileDecoder(type, quoted));
  }

  builtInDecoder(type: TypeNode, quoted: boolean): Decode {
    const variant = this.#firstVariant + BUILT_IN + Number(quoted);
    return (
      this.#cache.find(type, variant) ??
      this.#cache.add(
        type,
        variant,
        this.merging?.patchDecoder?.(type, quoted, this) ?? compileDecoder(type, quoted, this),
      )
    );
  }

  classReader(given: ClassNode): ClassReader {
    const type = unrefined(given);
    if (this.#outer !== undefined && isPatch(type.prototype)) return this.#outer.classReader(type);
    const variant = this.#firstVariant + CLASS;
    return this.#cache.find(type, variant) ?? this.#cache.add(type, variant, classReader(type, this));
  }

  table(type: ClassNode): ReadTable {
    return this.classReader(type).table();
  }

  #compileDecoder(type: TypeNode, quoted: boolean): Decode {
    // An enum has to trim a text before it looks for the member.
    if (type.kind === 'enum') return finished(this.builtInDecoder(type, quoted), rulesFinish(type, this));
    if (type.unrefined !== undefined) return finished(this.decoder(type.unrefined, quoted), rulesFinish(type, this));
    const codec = registeredReader(type.builtIn);
    return codec ? codecDecoder(codec.node(), quoted, this, codec.owner) : this.builtInDecoder(type, quoted);
  }
}

function generateOnceWarm(table: ReadTable, onGenerated?: () => void): void {
  // Generated code would read the items of an array as patches, and values that a later key replaces.
  if (table.plan.isMergePatch || table.plan.awaits) return;
  table.warmUp.start((): void => {
    table.read = generateRead(table) ?? table.read;
    onGenerated?.();
  });
}

function classReader(type: ClassNode, plan: ReadPlan): ClassReader {
  const compile = (): ReadTable => {
    const table = readTable(readModel((plan.merging?.modelOf ?? modelOf)(type), plan.view), plan);
    const finish = tableFinish(table);
    const use = (read: Decode): void => {
      own.read = finished(brought.withIntakes?.(table, read) ?? read, finish);
    };
    if (table.model.fields.some(hasPath)) {
      use(pathsDecoder(table, generateOnceWarm));
    } else {
      use(table.read);
      generateOnceWarm(table, (): void => use(table.read));
    }
    return table;
  };
  const own: ClassReader = {
    table: once(compile),
    read(reader: Reader): unknown {
      own.table();
      return own.read(reader);
    },
  };
  return own;
}

const plans = new PlanCache((settings: ReadSettings): ReadPlan => new Plan(settings));

export function readPlan(settings: ReadSettings): ReadPlan {
  const { rejectsDuplicates, isTrusted, partial, isRelaxed, awaits, merging } = settings;
  const merges = merging === undefined ? 0 : merging.patchDecoder === undefined ? 32 : 64;
  const partiality = partial === 'objects' ? 16 : partial ? 4 : 0;
  return plans.find(
    (rejectsDuplicates ? 1 : 0) | (isTrusted ? 2 : 0) | (isRelaxed ? 8 : 0) | partiality | merges | (awaits ? 128 : 0),
    settings,
  );
}

/** The plan for what is no patch, such as an array in one. */
export function withoutPatch(plan: ReadPlan): ReadPlan {
  if (plan.merging?.patchDecoder === undefined) return plan;
  const outer = readPlan({ ...plan, merging: { ...plan.merging, patchDecoder: undefined } });
  return plan.isInItem ? outer.forItems : outer;
}
