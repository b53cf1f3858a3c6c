// Buffer as a class of values, for the registry, which imports nothing from the wire.
export { NodeBuffer } from '../wire/text/node-buffer.js';
