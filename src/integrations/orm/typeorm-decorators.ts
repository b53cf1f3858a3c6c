// Reads what TypeORM's decorators have recorded, which needs no connection.

import { isOrExtends } from '../../registry/members.js';
import { type Column, isCounter, type Link, prototypeOfClass, type Table } from './typeorm-mapping.js';

interface Decorated {
  readonly target: unknown;
  readonly propertyName: string;
}

interface DecoratedColumn extends Decorated {
  readonly options: Column & { readonly primary?: boolean; readonly name?: string };
}

interface DecoratedRelation extends Decorated {
  readonly relationType: string;
  readonly type: unknown;
  readonly options: { readonly cascade?: boolean | readonly string[] };
}

interface Storage {
  readonly tables: readonly { readonly target: unknown; readonly name?: string }[];
  readonly columns: readonly DecoratedColumn[];
  readonly generations: readonly (Decorated & { readonly strategy: string })[];
  readonly relations: readonly DecoratedRelation[];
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
    target,
    referenced,
    foreignKey: ownsColumn ? entriesFor(prototype, storage.columns).find(isForeignKey)?.propertyName : undefined,
  };
}

export function tableFromDecorators(prototype: object): Table | undefined {
  const storage: Storage | undefined = Reflect.get(globalThis, 'typeormMetadataArgsStorage');
  if (storage === undefined) return undefined;
  const [columns, relations] = [entriesFor(prototype, storage.columns), entriesFor(prototype, storage.relations)];
  if (columns.length + relations.length === 0) return undefined;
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
    columns: new Map(
      columns.map(({ propertyName, options }: DecoratedColumn): [string, Column] => [propertyName, options]),
    ),
    links: new Map(relations.map(named)),
  };
}
