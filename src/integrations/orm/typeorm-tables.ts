// What TypeORM knows of a class, from its decorators or from a DataSource.

import { isOrExtends } from '../../registry/members.js';
import { remember } from '../../registry/memo.js';
import { perRevision } from '../../registry/revision.js';

export interface Link {
  readonly isMany: boolean;
  /** The prototype of the related class. */
  readonly target: object | undefined;
  /** The property of a column that holds the same foreign key. */
  readonly foreignKey: string | undefined;
}

/** An entity's, or the part of one that an embedded class has. */
export interface Table {
  readonly key: readonly string[];
  readonly links: ReadonlyMap<string, Link>;
}

interface Decorated {
  readonly target: unknown;
  readonly propertyName: string;
}

interface Storage {
  readonly tables: readonly { readonly target: unknown; readonly name?: string }[];
  readonly columns: readonly (Decorated & {
    readonly options: { readonly primary?: boolean; readonly name?: string };
  })[];
  readonly relations: readonly (Decorated & { readonly relationType: string; readonly type: unknown })[];
  readonly joinColumns: readonly (Decorated & { readonly name?: string })[];
}

interface Named {
  readonly propertyPath: string;
}

interface EntityMetadata {
  readonly target: unknown;
  readonly primaryColumns: readonly Named[];
  readonly relations: readonly (Named & {
    readonly relationType: string;
    readonly inverseEntityMetadata: EntityMetadata;
    readonly joinColumns: readonly (Named & { readonly isVirtual: boolean })[];
  })[];
}

/** The part of TypeORM's `DataSource` that classwire reads. */
export interface DataSource {
  readonly entityMetadatas: readonly unknown[];
}

export const dataSources = new Set<DataSource>();

function prototypeOfClass(target: unknown): object | undefined {
  return typeof target === 'function' ? target.prototype : undefined;
}

function isOf(prototype: object, { target }: { readonly target: unknown }): boolean {
  const own = prototypeOfClass(target);
  return own !== undefined && isOrExtends(prototype, own);
}

function fromDataSource(prototype: object): Table | undefined {
  const all = [...dataSources].flatMap(({ entityMetadatas }: DataSource): EntityMetadata[] => entityMetadatas as never);
  const metadata = all.find(({ target }: EntityMetadata): boolean => prototypeOfClass(target) === prototype);
  if (metadata === undefined) return undefined;
  const links = new Map<string, Link>();
  for (const { propertyPath, relationType, inverseEntityMetadata, joinColumns } of metadata.relations) {
    const isMany = relationType.endsWith('many');
    const [column, ...others] = isMany ? [] : joinColumns;
    const foreignKey = column === undefined || column.isVirtual || others.length > 0 ? undefined : column.propertyPath;
    links.set(propertyPath, { isMany, target: prototypeOfClass(inverseEntityMetadata.target), foreignKey });
  }
  return { key: metadata.primaryColumns.map(({ propertyPath }: Named): string => propertyPath), links };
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

function keyIn(storage: Storage, prototype: object | undefined): string[] {
  type Column = Storage['columns'][number];
  const isKey = (column: Column): boolean => column.options.primary === true && isOf(prototype ?? {}, column);
  return [...new Set(storage.columns.filter(isKey).map(({ propertyName }: Column): string => propertyName))];
}

function fromDecorators(prototype: object): Table | undefined {
  const storage: Storage | undefined = Reflect.get(globalThis, 'typeormMetadataArgsStorage');
  const ownOf = <T extends { readonly target: unknown }>(all: readonly T[] = []): T[] =>
    all.filter((entry: T): boolean => isOf(prototype, entry));
  const [columns, relations] = [ownOf(storage?.columns), ownOf(storage?.relations)];
  if (storage === undefined || columns.length + relations.length === 0) return undefined;
  const links = new Map<string, Link>();
  for (const { propertyName, relationType, type } of relations) {
    const target = targetOf(type, storage);
    const isMany = relationType.endsWith('many');
    const joined = ownOf(storage.joinColumns).find(
      (column: Decorated): boolean => column.propertyName === propertyName,
    );
    const name = looseName(joined?.name ?? propertyName + keyIn(storage, target).join());
    const isForeignKey = (column: Storage['columns'][number]): boolean =>
      column.propertyName !== propertyName && looseName(column.options.name ?? column.propertyName) === name;
    const ownsColumn = relationType === 'many-to-one' || (joined !== undefined && !isMany);
    links.set(propertyName, {
      isMany,
      target,
      foreignKey: ownsColumn ? columns.find(isForeignKey)?.propertyName : undefined,
    });
  }
  return { key: keyIn(storage, prototype), links };
}

const tables = perRevision((): WeakMap<object, { readonly table: Table | undefined }> => new WeakMap());

/** Nothing for a class that TypeORM does not map. */
export function tableOf(prototype: object | undefined): Table | undefined {
  if (prototype === undefined || prototype === Object.prototype) return undefined;
  const find = (): { table: Table | undefined } => ({ table: fromDataSource(prototype) ?? fromDecorators(prototype) });
  return remember(tables(), prototype, find).table;
}
