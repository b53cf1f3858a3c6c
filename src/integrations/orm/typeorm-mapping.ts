// What TypeORM knows of a class.

export interface Column {
  readonly type: unknown;
  readonly transformer?: unknown;
  readonly isSelect: boolean;
  readonly isInsert: boolean;
  readonly isUpdate: boolean;
  /** Set for a column that the database generates from others. */
  readonly asExpression?: string;
}

export interface Link {
  readonly isMany: boolean;
  readonly cascades: boolean;
  /** False where `save` passes over the relation. */
  readonly persists: boolean;
  /** The prototype of the related class. */
  readonly target: object | undefined;
  /** The property of that class which the foreign key refers to, where the relation names one. */
  readonly referenced: string | undefined;
  /** The property of a column that holds the same foreign key. */
  readonly foreignKey: string | undefined;
}

/** An entity's, or the part of one that an embedded class has. */
export interface Table {
  readonly key: readonly string[];
  /** The database counts the keys, so input cannot give that of a new row. */
  readonly countsKeys: boolean;
  readonly columns: ReadonlyMap<string, Column>;
  readonly links: ReadonlyMap<string, Link>;
  /** What each embedded property has. */
  readonly parts: ReadonlyMap<string, Table>;
}

/** A `@RelationId` is only loaded. */
export const RELATION_ID: Column = { type: undefined, isSelect: true, isInsert: false, isUpdate: false };

export function prototypeOfClass(target: unknown): object | undefined {
  return typeof target === 'function' ? target.prototype : undefined;
}

export function isCounter(strategy: string | undefined): boolean {
  return strategy !== undefined && strategy !== 'uuid';
}
