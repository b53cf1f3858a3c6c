// The rules that can write and read the instances of a class.

import type { View } from '../fields/view.js';
import type { RegisteredCodec, RegisteredEncoder } from './custom.js';

export type WriteHook = 'appendJSON' | 'marshalJSON' | 'appendText' | 'marshalText';

export type WriteRule =
  | RegisteredEncoder
  | RegisteredCodec
  | { readonly kind: 'hook'; readonly name: WriteHook }
  | { readonly kind: 'builtIn'; readonly builtIn: object }
  /** It stands for another value, or for none, as an ORM's collection does. */
  | { readonly kind: 'wrapper'; readonly unwrap: (wrapper: object) => unknown }
  | { readonly kind: 'unsupported'; readonly advice: string }
  /** An ORM's object, which is only written as a class that is declared. */
  | { readonly kind: 'entity' }
  /** With `isEntity`, the properties are an ORM's columns. They may be read, but are refused as those of an entity are. */
  | { readonly kind: 'properties'; readonly isEntity?: boolean }
  | { readonly kind: 'fields' | 'toJSON' };

export type ReadHook = 'unmarshalRJSON' | 'unmarshalJSON' | 'unmarshalText';

export type ReadRule =
  | RegisteredCodec
  /** Another library's rules make the instance, from a parsed object. */
  | { readonly kind: 'foreign'; readonly convert: (plain: unknown, view: View) => unknown }
  | { readonly kind: ReadHook | 'fields' | 'none' };
