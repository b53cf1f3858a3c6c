import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { defineClass, marshalToString, UnmarshalTypeError, unmarshal } from 'classwire';

export const text = (bytes) => Buffer.from(bytes).toString();
export const make = (Type, values) => Object.assign(new Type(), values);

export function thrown(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}

export const rejection = (promise) =>
  promise.then(
    () => Promise.reject(new Error('Nothing was thrown')),
    (error) => error,
  );

/** What a call throws, or rejects with. */
export const failure = (call) => rejection((async () => call())());

/** `[path, expected, received]` for each issue. */
export function issues(action) {
  const error = thrown(action);
  if (!(error instanceof UnmarshalTypeError)) throw error;
  return error.issues.map(({ path, expected, received }) => [path, expected, received]);
}

/** A class with the one field `v`, so that a type is tested through a field table. */
export const box = (type, options = {}) => defineClass(class Box {}, { v: { type, ...options } });

export const writeAs = (type, v, fieldOptions?, options?) =>
  marshalToString(make(box(type, fieldOptions), { v }), options).slice('{"v":'.length, -1);

export const readAs = (type, json, fieldOptions?, options?) =>
  unmarshal(`{"v":${json}}`, box(type, fieldOptions), options).v;

/** Public documents are not part of the project. Tests that need them are skipped where they are absent. */
export const publicData = resolve(process.env.CLASSWIRE_DATA ?? '../shared/data');
export const hasPublicData = existsSync(publicData);

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** The data cut in two at every place, and then into single bytes or characters. */
export function* everyCut(data) {
  for (let at = 0; at <= data.length; at++) yield [data.slice(0, at), data.slice(at)];
  yield Array.from({ length: data.length }, (_, at) => data.slice(at, at + 1));
}
