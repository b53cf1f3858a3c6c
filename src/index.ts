export { fromPlainAsync, unmarshalAsync } from './codec/api/async.js';
export { type Configuration, configure } from './codec/api/configure.js';
export { addCodec, addUnsafeEncoder, addValueEncoder, type EncoderFactory } from './codec/api/customize.js';
export { type DiffOptions, diff } from './codec/api/diff.js';
export { fieldTable, type StructField } from './codec/api/field-table.js';
export { hash } from './codec/api/hash.js';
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
} from './codec/api/marshal.js';
export { MarshalString } from './codec/api/marshal-string.js';
export { fromPlain, toPlain } from './codec/api/plain.js';
export { marshalPrecache, marshalPrecacheFor, resetEncodersCache } from './codec/api/precache.js';
export { type StringifyOptions, stringify } from './codec/api/stringify.js';
export { compact, htmlEscape, indent, type TextOptions, valid } from './codec/api/text.js';
export { unmarshal, unmarshalTrusted } from './codec/api/unmarshal.js';
export { type UnmarshalIntoOptions, unmarshalInto } from './codec/api/unmarshal-into.js';
export type { JsonData } from './codec/calls/read-call.js';
export { setMarshalMaxDeep } from './codec/calls/write-call.js';
export { Writer } from './codec/calls/writer.js';
export { type FormInput, type FromFormOptions, fromForm, fromFormAsync } from './codec/form/from-form.js';
export { type ToFormOptions, toForm } from './codec/form/to-form.js';
export type { FromPlainOptions, UnmarshalOptions } from './codec/read/options.js';
export { excludeFlags, Flags, hasFlag } from './codec/settings/flags.js';
export type { MarshalOptions } from './codec/write/options.js';
export { defineClass } from './decorators/define-class.js';
export { Json } from './decorators/json.js';
export { JsonClass } from './decorators/json-class.js';
export { t } from './decorators/types.js';
export {
  DefinitionError,
  InvalidUnmarshalError,
  JsonError,
  type JsonErrorCode,
  JsonSyntaxError,
  LimitError,
  MarshalerError,
  UnmarshalTypeError,
  UnsupportedTypeError,
  UnsupportedValueError,
} from './errors/errors.js';
export type { IssueCode, UnmarshalIssue } from './errors/issue.js';
export { jsonResponse, readJson } from './http/fetch.js';
export type { Check, Rules } from './registry/constraints/rule.js';
export type { Codec } from './registry/declared-types/codec.js';
export type { ClassOptions, FieldOptions } from './registry/fields/options.js';
export type { Infer, JsonType, TypeSpec } from './registry/types/type-spec.js';
export type { DataOf } from './schema/data-of.js';
export { type JsonSchema, type JsonSchemaOptions, jsonSchema } from './schema/json-schema.js';
export { openApiSchemas } from './schema/open-api.js';
export { type StandardSchema, schemaOf } from './schema/standard-schema.js';
export type { JsonSource } from './stream/chunks.js';
export { Decoder } from './stream/decoder.js';
export { Encoder } from './stream/encoder.js';
export type { JsonSink } from './stream/sink.js';
export { Complex } from './values/complex.js';
export { JsonNumber } from './values/json-number.js';
export { RawMessage } from './values/raw-message.js';
