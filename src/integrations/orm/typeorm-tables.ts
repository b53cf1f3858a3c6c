// Finds the table of a class: in a DataSource that the program has given, or else from its decorators.

import { remember } from '../../registry/support/memo.js';
import { perRevision } from '../../registry/support/revision.js';
import { tableFromDecorators } from './typeorm-decorators.js';
import { type Column, isCounter, type Link, prototypeOfClass, RELATION_ID, type Table } from './typeorm-mapping.js';

interface ColumnMetadata extends Column {
  readonly propertyName: string;
  readonly propertyPath: string;
  readonly isVirtual: boolean;
  readonly generationStrategy?: string;
  readonly referencedColumn?: ColumnMetadata;
}

interface RelationMetadata {
  readonly propertyPath: string;
  readonly relationType: string;
  readonly persistenceEnabled: boolean;
  readonly isCascadeInsert: boolean;
  readonly isCascadeUpdate: boolean;
  readonly inverseEntityMetadata: EntityMetadata;
  readonly joinColumns: readonly ColumnMetadata[];
}

interface EmbeddedMetadata {
  readonly propertyName: string;
  readonly columns: readonly ColumnMetadata[];
  readonly embeddeds: readonly EmbeddedMetadata[];
}

interface EntityMetadata {
  readonly embeddeds: readonly EmbeddedMetadata[];
  readonly relationIds: readonly { readonly propertyName: string }[];
  readonly target: unknown;
  readonly columns: readonly ColumnMetadata[];
  readonly primaryColumns: readonly ColumnMetadata[];
  readonly relations: readonly RelationMetadata[];
}

/** The part of TypeORM's `DataSource` that classwire reads. */
export interface DataSource {
  readonly isInitialized: boolean;
  readonly entityMetadatas: readonly unknown[];
}

export const dataSources = new Set<DataSource>();

function linkOf(relation: RelationMetadata): [string, Link] {
  const isMany = relation.relationType.endsWith('many');
  const column = isMany || relation.joinColumns.length !== 1 ? undefined : relation.joinColumns[0];
  const link = {
    isMany,
    cascades: relation.isCascadeInsert || relation.isCascadeUpdate,
    persists: relation.persistenceEnabled,
    target: prototypeOfClass(relation.inverseEntityMetadata.target),
    referenced: column?.referencedColumn?.propertyPath,
    foreignKey: column?.isVirtual ? undefined : column?.propertyPath,
  };
  return [relation.propertyPath, link];
}

function partOf({ propertyName, columns, embeddeds }: EmbeddedMetadata): [string, Table] {
  const named = columns.map((column: ColumnMetadata): [string, Column] => [column.propertyName, column]);
  const parts = new Map(embeddeds.map(partOf));
  return [propertyName, { key: [], countsKeys: false, columns: new Map(named), links: new Map(), parts }];
}

function tableFromDataSource(prototype: object): Table | undefined {
  const all = [...dataSources].flatMap(({ entityMetadatas }: DataSource): EntityMetadata[] => entityMetadatas as never);
  const metadata = all.find(({ target }: EntityMetadata): boolean => prototypeOfClass(target) === prototype);
  if (metadata === undefined) return undefined;
  const { columns, primaryColumns, relations, relationIds, embeddeds } = metadata;
  return {
    key: primaryColumns.map(({ propertyPath }: ColumnMetadata): string => propertyPath),
    countsKeys: primaryColumns.some(({ generationStrategy }: ColumnMetadata): boolean => isCounter(generationStrategy)),
    columns: new Map([
      ...relationIds.map(({ propertyName }: { propertyName: string }): [string, Column] => [propertyName, RELATION_ID]),
      ...columns.map((column: ColumnMetadata): [string, Column] => [column.propertyPath, column]),
    ]),
    links: new Map(relations.map(linkOf)),
    parts: new Map(embeddeds.map(partOf)),
  };
}

const tables = perRevision((): WeakMap<object, { readonly table: Table | undefined }> => new WeakMap());

/** Nothing for a class that TypeORM does not map. */
export function tableOf(prototype: object | undefined): Table | undefined {
  if (prototype === undefined || prototype === Object.prototype) return undefined;
  const find = (): { table: Table | undefined } => ({
    table: tableFromDataSource(prototype) ?? tableFromDecorators(prototype),
  });
  return remember(tables(), prototype, find).table;
}
