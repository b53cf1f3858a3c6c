import { registeredReader } from '../../registry/custom.js';
import { modelOf } from '../../registry/model.js';
import { perRevision } from '../../registry/revision.js';
import type { ClassNode, TypeNode } from '../../registry/type-node.js';
import type { JsonKind } from '../../wire/structure.js';
import { CompileCache } from '../compile-cache.js';
import type { Decode, ReadPlan, ReadSettings } from '../contracts.js';
import { generateRead } from '../generate/read.js';
import { kindOf } from '../kinds/kinds.js';
import { convertingDecoder } from './convert.js';
import { ReadTable } from './table.js';

// Cache variants, after the two of `decoder`: bare and quoted.
const BUILT_IN = 2;
const TABLE = 4;

class Plan implements ReadPlan {
  readonly rejectsDuplicates: boolean;
  readonly isTrusted: boolean;
  readonly #cache = new CompileCache();

  constructor(settings: ReadSettings) {
    this.rejectsDuplicates = settings.rejectsDuplicates;
    this.isTrusted = settings.isTrusted;
  }

  decoder(type: TypeNode, quoted: boolean): Decode {
    return this.#cache.find(type, Number(quoted)) ?? this.#addDecoder(type, quoted);
  }

  builtInDecoder(type: TypeNode, quoted: boolean): Decode {
    const variant = BUILT_IN + Number(quoted);
    return (
      this.#cache.find(type, variant) ??
      this.#cache.add(type, variant, (): Decode => kindOf(type).decoder(type, quoted, this))
    );
  }

  table(type: ClassNode): ReadTable {
    const make = (): ReadTable => new ReadTable(modelOf(type), this);
    return this.#cache.find(type, TABLE) ?? this.#cache.add(type, TABLE, make, fillTable);
  }

  wireKinds(type: TypeNode): readonly JsonKind[] {
    const wire = registeredReader(type.builtIn)?.node().wire ?? type;
    return kindOf(wire).wireKinds(wire, this);
  }

  #addDecoder(type: TypeNode, quoted: boolean): Decode {
    return this.#cache.add(type, Number(quoted), (): Decode => {
      const codec = registeredReader(type.builtIn);
      return codec ? convertingDecoder(codec.node(), quoted, this, codec.owner) : this.builtInDecoder(type, quoted);
    });
  }
}

function fillTable(table: ReadTable): void {
  table.fill();
  table.read = generateRead(table) ?? table.read;
}

const plans = perRevision((): Map<number, ReadPlan> => new Map());

export function readPlan(settings: ReadSettings): ReadPlan {
  const key = (settings.rejectsDuplicates ? 1 : 0) | (settings.isTrusted ? 2 : 0);
  let plan = plans().get(key);
  if (plan === undefined) {
    plan = new Plan(settings);
    plans().set(key, plan);
  }
  return plan;
}
