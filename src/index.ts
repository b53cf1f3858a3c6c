export { type Configuration, configure } from './codec/configure.js';
export { addCodec, addUnsafeEncoder, addValueEncoder, type EncoderFactory } from './codec/customize.js';
export { fieldTable, type StructField } from './codec/field-table.js';
export { excludeFlags, Flags, hasFlag } from './codec/flags.js';
export { hash } from './codec/hash.js';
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
export { MarshalString } from './codec/marshal-string.js';
export { fromPlain, toPlain } from './codec/plain.js';
export { marshalPrecache, marshalPrecacheFor, resetEncodersCache } from './codec/precache.js';
export type { JsonData } from './codec/read/call.js';
export type { UnmarshalOptions } from './codec/read/options.js';
export { compact, htmlEscape, indent, type TextOptions, valid } from './codec/text.js';
export { unmarshal, unmarshalTrusted } from './codec/unmarshal.js';
export { type UnmarshalIntoOptions, unmarshalInto } from './codec/unmarshal-into.js';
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
export { jsonResponse, readJson } from './http/fetch.js';
export type { Codec } from './registry/codec.js';
export type { ClassOptions, FieldOptions } from './registry/options.js';
export { t } from './registry/t.js';
export type { Infer, JsonType, TypeSpec } from './registry/type-spec.js';
export { type JsonSchema, type JsonSchemaOptions, jsonSchema } from './schema/json-schema.js';
export { type StandardSchema, schemaOf } from './schema/standard-schema.js';
export type { JsonSource } from './stream/chunks.js';
export { Decoder } from './stream/decoder.js';
export { Encoder } from './stream/encoder.js';
export type { JsonSink } from './stream/sink.js';
export { Complex } from './values/complex.js';
export { JsonNumber } from './values/json-number.js';
export { RawMessage } from './values/raw-message.js';
