// Reads what TypeORM's decorators have recorded, which needs no connection.

import { isOrExtends } from '../../registry/support/prototypes.js';
import { type Column, isCounter, type Link, prototypeOfClass, RELATION_ID, type Table } from './typeorm-mapping.js';

interface Decorated {
  readonly target: unknown;
  readonly propertyName: string;
}

interface DecoratedColumn extends Decorated {
  readonly mode: string;
  readonly options: Pick<Column, 'type' | 'transformer' | 'asExpression'> & {
    readonly primary?: boolean;
    readonly name?: string;
    readonly select?: boolean;
    readonly insert?: boolean;
    readonly update?: boolean;
    /** TypeORM 0.3 still has this opposite of `update`. */
    readonly readonly?: boolean;
  };
}

interface DecoratedRelation extends Decorated {
  readonly relationType: string;
  readonly type: unknown;
  readonly options: { readonly cascade?: boolean | readonly string[]; readonly persistence?: boolean };
}

interface Storage {
  readonly tables: readonly { readonly target: unknown; readonly name?: string }[];
  readonly columns: readonly DecoratedColumn[];
  readonly generations: readonly (Decorated & { readonly strategy: string })[];
  readonly relations: readonly DecoratedRelation[];
  readonly relationIds: readonly Decorated[];
  readonly embeddeds: readonly (Decorated & { readonly type: () => unknown })[];
  readonly joinColumns: readonly (Decorated & { readonly name?: string; readonly referencedColumnName?: string })[];
}

/** The entries for a class and its bases. */
function entriesFor<T extends Decorated>(prototype: object | undefined, all: readonly T[]): T[] {
  return all.filter(({ target }: T): boolean => isOrExtends(prototype ?? {}, prototypeOfClass(target) ?? {}));
}

/** A relation gives its class by a function, or by the name of the class or of its table. */
function targetOf(type: unknown, { tables }: Storage): object | undefined {
  const named: unknown = typeof type === 'function' ? type() : type;
  const isNamed = ({ target, name }: Storage['tables'][number]): boolean =>
    name === named || (typeof target === 'function' && target.name === named);
  return prototypeOfClass(typeof named === 'string' ? tables.find(isNamed)?.target : named);
}

/** Naming strategies change only the case and the separators of a column's name. */
function looseName(name: string): string {
  return name.replaceAll('_', '').toLowerCase();
}

function keyIn({ columns }: Storage, prototype: object | undefined): string[] {
  const primary = entriesFor(prototype, columns).filter(
    ({ options }: DecoratedColumn): boolean => options.primary === true,
  );
  return [...new Set(primary.map(({ propertyName }: Decorated): string => propertyName))];
}

function linkOf(storage: Storage, prototype: object, relation: DecoratedRelation): Link {
  const { propertyName, relationType, options } = relation;
  const target = targetOf(relation.type, storage);
  const isMany = relationType.endsWith('many');
  const joins = entriesFor(prototype, storage.joinColumns).filter(
    (column: Decorated): boolean => column.propertyName === propertyName,
  );
  const joined = joins.length === 1 ? joins[0] : undefined;
  const referenced = joined?.referencedColumnName;
  const name = looseName(joined?.name ?? propertyName + (referenced ?? keyIn(storage, target).join()));
  const isForeignKey = (column: DecoratedColumn): boolean =>
    column.propertyName !== propertyName && looseName(column.options.name ?? column.propertyName) === name;
  const ownsColumn = relationType === 'many-to-one' || joined !== undefined;
  return {
    isMany,
    cascades: /true|insert|update/.test(String(options.cascade)),
    persists: options.persistence !== false,
    target,
    referenced,
    foreignKey: ownsColumn ? entriesFor(prototype, storage.columns).find(isForeignKey)?.propertyName : undefined,
  };
}

function columnOf({ propertyName, mode, options }: DecoratedColumn): [string, Column] {
  const { select = true, insert = true, update = true, readonly = !update } = options;
  const isReal = mode !== 'virtual-property';
  return [propertyName, { ...options, isSelect: select, isInsert: isReal && insert, isUpdate: isReal && !readonly }];
}

function partsOf(storage: Storage, prototype: object): [string, Table][] {
  return entriesFor(prototype, storage.embeddeds).flatMap(
    ({ propertyName, type }: Storage['embeddeds'][number]): [string, Table][] => {
      const inner = prototypeOfClass(type());
      return inner === undefined ? [] : [[propertyName, tableIn(storage, inner)]];
    },
  );
}

export function tableFromDecorators(prototype: object): Table | undefined {
  const storage: Storage | undefined = Reflect.get(globalThis, 'typeormMetadataArgsStorage');
  const table = storage && tableIn(storage, prototype);
  return table && table.columns.size + table.links.size > 0 ? table : undefined;
}

function tableIn(storage: Storage, prototype: object): Table {
  const [columns, relations] = [entriesFor(prototype, storage.columns), entriesFor(prototype, storage.relations)];
  const key = keyIn(storage, prototype);
  const isCountedKey = ({ propertyName, strategy }: Storage['generations'][number]): boolean =>
    key.includes(propertyName) && isCounter(strategy);
  const named = (relation: DecoratedRelation): [string, Link] => [
    relation.propertyName,
    linkOf(storage, prototype, relation),
  ];
  return {
    key,
    countsKeys: entriesFor(prototype, storage.generations).some(isCountedKey),
    columns: new Map([
      ...entriesFor(prototype, storage.relationIds).map(({ propertyName }: Decorated): [string, Column] => [
        propertyName,
        RELATION_ID,
      ]),
      ...columns.map(columnOf),
    ]),
    links: new Map(relations.map(named)),
    parts: new Map(partsOf(storage, prototype)),
  };
}
