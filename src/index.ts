export { type Configuration, configure } from './codec/configure.js';
export { addCodec, addUnsafeEncoder, addValueEncoder, type EncoderFactory } from './codec/customize.js';
export { fieldTable, type StructField } from './codec/field-table.js';
export { excludeFlags, Flags, hasFlag } from './codec/flags.js';
export {
  append,
  appendFast,
  appendFlags,
  appendIndent,
  appendIndentFast,
  appendIndentFlags,
  appendPretty,
  appendPrettyFast,
  marshal,
  marshalFast,
  marshalFlags,
  marshalIndent,
  marshalIndentFast,
  marshalIndentFlags,
  marshalIndentToString,
  marshalPretty,
  marshalPrettyFast,
  marshalToString,
} from './codec/marshal.js';
export type { JsonData } from './codec/read/call.js';
export type { UnmarshalOptions } from './codec/read/options.js';
export { unmarshal, unmarshalTrusted } from './codec/unmarshal.js';
export { setMarshalMaxDeep } from './codec/write/call.js';
export type { MarshalOptions } from './codec/write/options.js';
export { Writer } from './codec/write/writer.js';
export { defineClass } from './decorators/define-class.js';
export { Json } from './decorators/json.js';
export { JsonClass } from './decorators/json-class.js';
export {
  DefinitionError,
  InvalidUnmarshalError,
  JsonError,
  type JsonErrorCode,
  JsonSyntaxError,
  LimitError,
  MarshalerError,
  type UnmarshalIssue,
  UnmarshalTypeError,
  UnsupportedTypeError,
  UnsupportedValueError,
} from './errors/errors.js';
export type { Codec } from './registry/codec.js';
export type { ClassOptions, FieldOptions } from './registry/options.js';
export { t } from './registry/t.js';
export type { Infer, JsonType, TypeSpec } from './registry/type-spec.js';
export { Complex } from './values/complex.js';
export { JsonNumber } from './values/json-number.js';
export { RawMessage } from './values/raw-message.js';
