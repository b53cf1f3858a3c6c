// Prints the milliseconds that a new process takes to read and write one small object, in a model of so many classes.
import { defineClass, marshalToString, t, unmarshal } from 'classwire';
import { type AssortedShape, FIELD_OPTIONS, makeShapes, mapFields } from './models/shapes.js';
import type { Model } from './workloads.js';

const shapes = makeShapes(Number(process.argv[2]));
const classes: Model[] = shapes.map((shape: AssortedShape, index: number): Model => {
  const later =
    (step: number): (() => Model) =>
    (): Model =>
      classes[(index + step) % classes.length];
  // As in a large API: an object, a list of them, and an id that may be expanded.
  const links = {
    next: { type: later(1) },
    related: { type: [later(7)] },
    owner: { type: t.oneOf(String, later(31)) },
  };
  return defineClass(class {}, { ...mapFields<object>(shape, FIELD_OPTIONS), ...links });
});

const json = JSON.stringify({ ...shapes[0].value, owner: 'acct_1' });
const started = performance.now();
const written = marshalToString(unmarshal(json, classes[0]));
const elapsed = performance.now() - started;
if (written !== json) throw new Error('Other data was written');
console.log(elapsed);
