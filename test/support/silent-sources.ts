import { EventEmitter, on } from 'node:events';
import { PassThrough } from 'node:stream';
import { closing, signal } from './loopback.js';

/** Each gives a source that falls silent after the items, and a promise that it has been released. */
export const SILENT_SOURCES = {
  'a Node stream'(...items) {
    const source = new PassThrough({ objectMode: true });
    for (const item of items) source.write(item);
    return { source, released: closing(source) };
  },
  'a web stream'(...items) {
    const released = signal();
    const start = (controller) => items.map((item) => controller.enqueue(item));
    return { source: new ReadableStream({ start, cancel: released.resolve }), released };
  },
  'an iterator of events'(...items) {
    const emitter = new EventEmitter();
    const source = on(emitter, 'item');
    for (const item of items) emitter.emit('item', item);
    return { source, released: new Promise((resolve) => emitter.on('removeListener', resolve)) };
  },
};
