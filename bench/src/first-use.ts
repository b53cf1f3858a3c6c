// Prints the milliseconds that a new process takes to load a library and write one value of each of 50 shapes.
import { createRequire } from 'node:module';
import { type AssortedShape, FIELD_OPTIONS, makeShapes, mapFields } from './models/shapes.js';

const require = createRequire(import.meta.url);
const SCHEMAS = {
  string: { type: 'string' },
  number: { type: 'number' },
  boolean: { type: 'boolean' },
  date: { type: 'string', format: 'date-time' },
  strings: { type: 'array', items: { type: 'string' } },
};

function withClasswire(shapes: AssortedShape[]): string[] {
  const { defineClass, marshalToString } = require('classwire') as typeof import('classwire');
  return shapes.map((shape: AssortedShape): string => {
    const type = defineClass(class {}, mapFields<object>(shape, FIELD_OPTIONS));
    return marshalToString(Object.assign(new type(), shape.value));
  });
}

function withFastJsonStringify(shapes: AssortedShape[]): string[] {
  const build = require('fast-json-stringify') as (schema: object) => (value: unknown) => string;
  return shapes.map((shape: AssortedShape): string =>
    build({ type: 'object', properties: mapFields<object>(shape, SCHEMAS) })(shape.value),
  );
}

const shapes = makeShapes(50);
const started = performance.now();
const texts = (process.argv[2] === 'classwire' ? withClasswire : withFastJsonStringify)(shapes);
const elapsed = performance.now() - started;
if (texts.some((text: string, index: number): boolean => text !== JSON.stringify(shapes[index].value)))
  throw new Error('Other data was written');
console.log(elapsed);
