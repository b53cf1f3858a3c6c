export { marshal } from '../codec/api/marshal.js';
export { Encoder } from '../stream/encoder.js';
export { Decoder } from './decoder.js';
export { compact, htmlEscape, indent, marshalIndent, toJson, unmarshal, valid } from './functions.js';
