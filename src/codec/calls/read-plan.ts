import { registeredReader } from '../../registry/custom.js';
import { modelOf } from '../../registry/model.js';
import { type ClassNode, type TypeNode, unrefined } from '../../registry/type-node.js';
import type { View } from '../../registry/view.js';
import { generateRead } from '../generate/read.js';
import { compileDecoder } from '../kinds/decoders.js';
import { wireKinds } from '../kinds/wire-kinds.js';
import { withBuilding } from '../read/building.js';
import { withClassChecks } from '../read/checks.js';
import type { Decode, ReadPlan, ReadSettings, ReadTable } from '../read/contract.js';
import { convertingDecoder } from '../read/convert.js';
import { withIntakes } from '../read/intake-table.js';
import { withPaths } from '../read/path-tables.js';
import { refinedDecoder } from '../read/refined.js';
import { emptyReadTable, fillReadTable } from '../read/table.js';
import { CompileCache } from './compile-cache.js';
import { PlanCache } from './plan-cache.js';

// Cache variants, after the two of `decoder`: bare and quoted.
const BUILT_IN = 2;
const TABLE = 4;

class Plan implements ReadPlan {
  readonly rejectsDuplicates: boolean;
  readonly isTrusted: boolean;
  readonly isPartial: boolean;
  readonly isRelaxed: boolean;
  readonly view: View;
  readonly wireKinds: ReadPlan['wireKinds'] = wireKinds;
  readonly #cache = new CompileCache();

  constructor(settings: ReadSettings) {
    this.rejectsDuplicates = settings.rejectsDuplicates;
    this.isTrusted = settings.isTrusted;
    this.isPartial = settings.isPartial;
    this.isRelaxed = settings.isRelaxed;
    this.view = settings.view;
  }

  decoder(type: TypeNode, quoted: boolean): Decode {
    return this.#cache.find(type, Number(quoted)) ?? this.#addDecoder(type, quoted);
  }

  builtInDecoder(type: TypeNode, quoted: boolean): Decode {
    const variant = BUILT_IN + Number(quoted);
    return (
      this.#cache.find(type, variant) ??
      this.#cache.add(type, variant, (): Decode => compileDecoder(type, quoted, this))
    );
  }

  table(given: ClassNode): ReadTable {
    const type = unrefined(given);
    const make = (): ReadTable => emptyReadTable(modelOf(type), this);
    return this.#cache.find(type, TABLE) ?? this.#cache.add(type, TABLE, make, fillTable);
  }

  #addDecoder(type: TypeNode, quoted: boolean): Decode {
    return this.#cache.add(type, Number(quoted), (): Decode => {
      if (type.unrefined !== undefined) return refinedDecoder(type, this.decoder(type.unrefined, quoted), this);
      const codec = registeredReader(type.builtIn);
      return codec ? convertingDecoder(codec.node(), quoted, this, codec.owner) : this.builtInDecoder(type, quoted);
    });
  }
}

function engineFor(table: ReadTable): Decode {
  return generateRead(table) ?? table.read;
}

function fillTable(table: ReadTable): void {
  fillReadTable(table);
  const readFields = withIntakes(table, withPaths(table, engineFor));
  table.read = withClassChecks(table.model, table.plan, withBuilding(table, readFields));
}

const plans = new PlanCache((settings: ReadSettings): ReadPlan => new Plan(settings));

export function readPlan(settings: ReadSettings): ReadPlan {
  const { rejectsDuplicates, isTrusted, isPartial, isRelaxed } = settings;
  return plans.find(
    (rejectsDuplicates ? 1 : 0) | (isTrusted ? 2 : 0) | (isPartial ? 4 : 0) | (isRelaxed ? 8 : 0),
    settings,
  );
}
