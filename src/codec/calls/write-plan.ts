import { prototypeOf, writeRuleOf } from '../../registry/dispatch/rules.js';
import type { View } from '../../registry/fields/view.js';
import { modelOf } from '../../registry/model/model.js';
import { once } from '../../registry/support/memo.js';
import { type ClassNode, type TypeNode, unrefined } from '../../registry/types/type-node.js';
import { ownTest } from '../generate/own-test.js';
import { generateWrite } from '../generate/write.js';
import { compileEncoder } from '../kinds/encoders.js';
import { wireKinds } from '../kinds/wire-kinds.js';
import { keyedModel } from '../rules/in-view.js';
import { customEncoder } from '../write/by-rule.js';
import type { ClassWriter, Encode, WritePlan, WriteTable } from '../write/contract.js';
import { keepingPromises } from '../write/promises.js';
import type { WriteSettings, WriteState } from '../write/state.js';
import { writeTable } from '../write/table.js';
import { CompileCache } from './compile-cache.js';
import { PlanCache } from './plan-cache.js';

// Cache variants. Only the top two flags differ between the positions of one plan.
const POSITIONS = 4;
const BUILT_IN = POSITIONS;
const CLASS = 2 * POSITIONS;

class Plan implements WritePlan {
  readonly flags: number;
  readonly isTyped: boolean;
  readonly omitsCycles: boolean;
  readonly isForPlain: boolean;
  readonly keepsPromises: boolean;
  readonly isForHash: boolean;
  readonly view: View;
  readonly wireKinds: WritePlan['wireKinds'] = wireKinds;
  readonly ownTest: WritePlan['ownTest'] = ownTest;
  readonly #cache = new CompileCache();

  constructor(settings: WriteSettings) {
    this.flags = settings.flags;
    this.isTyped = settings.isTyped;
    this.omitsCycles = settings.omitsCycles;
    this.isForPlain = settings.isForPlain;
    this.keepsPromises = settings.keepsPromises === true;
    this.isForHash = settings.isForHash === true;
    this.view = settings.view;
  }

  encoder(type: TypeNode, flags: number): Encode {
    return this.#cache.find(type, flags >> 6) ?? this.#cache.add(type, flags >> 6, this.#compileEncoder(type, flags));
  }

  builtInEncoder(type: TypeNode, flags: number): Encode {
    const variant = BUILT_IN + (flags >> 6);
    return this.#cache.find(type, variant) ?? this.#cache.add(type, variant, compileEncoder(type, flags, this));
  }

  classWriter(given: ClassNode): ClassWriter {
    const type = unrefined(given);
    return this.#cache.find(type, CLASS) ?? this.#cache.add(type, CLASS, classWriter(type, this));
  }

  table(type: ClassNode): WriteTable {
    return this.classWriter(type).table();
  }

  withFlags(flags: number): WritePlan {
    return writePlan({ ...this, flags });
  }

  #compileEncoder(type: TypeNode, flags: number): Encode {
    if (type.unrefined !== undefined) return this.encoder(type.unrefined, flags);
    const encode = this.#customOrBuiltIn(type, flags);
    if (!this.keepsPromises) return encode;
    // When a promise settles, this plan may be serving other groups.
    const later = (writer: WriteState, value: unknown): void =>
      writePlan({ ...this, view: (writer.settings as WriteSettings).view }).encoder(type, flags)(writer, value);
    return keepingPromises(encode, later);
  }

  #customOrBuiltIn(type: TypeNode, flags: number): Encode {
    const builtIn = this.builtInEncoder(type, flags);
    const owner = type.builtIn;
    const custom = owner && customEncoder(owner, flags, this);
    if (owner === undefined || custom === undefined) return builtIn;
    // A subclass may have a rule of its own, which the built-in encoder finds for any value not its own.
    const rule = writeRuleOf(owner);
    const isOwn = (prototype: object): boolean => prototype === owner || writeRuleOf(prototype) === rule;
    return (writer: WriteState, value: unknown): void =>
      (value !== null && isOwn(prototypeOf(value)) ? custom : builtIn)(writer, value);
  }
}

function generate(table: WriteTable): void {
  for (const step of table.steps) if (step.kind === 'outer') generate(step.table);
  table.write = generateWrite(table) ?? table.write;
}

function classWriter(type: ClassNode, plan: WritePlan): ClassWriter {
  const compile = (): WriteTable => {
    const table = writeTable(keyedModel(modelOf(type), plan.view), plan);
    own.write = table.write;
    table.warmUp.start((): void => {
      generate(table);
      own.write = table.write;
    });
    return table;
  };
  const own: ClassWriter = {
    table: once(compile),
    write(writer: WriteState, value: unknown): void {
      own.table();
      own.write(writer, value);
    },
  };
  return own;
}

const plans = new PlanCache((settings: WriteSettings): WritePlan => new Plan(settings));

export function writePlan(settings: WriteSettings): WritePlan {
  const { flags, isTyped, omitsCycles, isForPlain, keepsPromises, isForHash } = settings;
  const switches = (isTyped ? 256 : 0) | (omitsCycles ? 512 : 0) | (isForPlain ? 1024 : 0) | (keepsPromises ? 2048 : 0);
  return plans.find(flags | switches | (isForHash ? 4096 : 0), settings);
}
