import { addExtension, type Extension } from '../../registry/extensions.js';
import type { WriteRule } from '../../registry/rules.js';
import { UNDECLARED_ENTITY } from './recognize.js';

interface Binary {
  readonly buffer: Uint8Array;
  readonly position: number;
  toHexString?(): string;
}

/** What each of BSON's value classes stands for. */
const BSON_VALUES = new Map<unknown, (value: object) => unknown>([
  ['ObjectId', String],
  ['Decimal128', String],
  ['Long', (value: object): bigint => BigInt(String(value))],
  ['Int32', Number],
  ['Double', Number],
  [
    'Binary',
    (value: object): unknown => {
      const binary = value as Binary;
      // Only a UUID has a text form.
      return binary.toHexString?.() ?? binary.buffer.subarray(0, binary.position);
    },
  ],
]);

/** An object of a schema that is no subdocument. It stands directly on the prototype of all documents. */
const NESTED_PATHS: WriteRule = {
  kind: 'wrapper',
  unwrap: (paths: object): unknown => (paths as { toObject(): unknown }).toObject(),
};

const MONGOOSE: Extension = {
  writeRule(prototype: object): WriteRule | undefined {
    const unwrap = BSON_VALUES.get(Reflect.get(prototype, '_bsontype'));
    if (unwrap !== undefined) return { kind: 'wrapper', unwrap };
    if (Object.hasOwn(prototype, '$isMongooseDocumentPrototype')) return NESTED_PATHS;
    return Reflect.get(prototype, '$isMongooseDocumentPrototype') === true ? UNDECLARED_ENTITY : undefined;
  },
};

/** From now on, an ObjectId or a Decimal128 is written as its text, and a document only as a type that is named. */
export function useMongoose(): void {
  addExtension(MONGOOSE);
}
