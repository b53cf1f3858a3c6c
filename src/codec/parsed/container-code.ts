// Generates the shortcuts of arrays, records and unions. What they cannot take goes to the `usual` converter.

import { type Code, js, NOTHING } from '../generate/code.js';
import { addEntry } from '../rules/entries.js';
import type { Converter } from './converter.js';
import { convertCode, isArray, isRecord, orUsual, type Scope, type Site, SPEND } from './shortcuts.js';

type Inside = Omit<Site, 'afterCall'>;

/** `loop` sets `key` for each entry of `g`, `skip` may pass over its value `v`, and `store` puts `v` into `result`. */
function entriesCode(inner: Converter, inside: Inside, loop: Code, skip: Code, store: Code): Code {
  const afterCall = js`if (r.problems.length !== known) { r.leave(known, key); known = r.problems.length; }`;
  return js`let key, size = 1, time = 0, known = r.problems.length, loaded;
    try {
      ${loop} {
        let v = loaded = g[key];
        size++;
        ${skip}
        ${convertCode(inner, { ...inside, afterCall })}
        ${store}
      }
    } catch (error) {
      throw r.thrownUnder(error, key, loaded);
    }
    ${SPEND}
    ${inside.scope.exit(js`result`)}`;
}

export function listCode(item: Converter, usual: Converter, inside: Inside): Code {
  return js`${orUsual(js`${isArray(js`g`)} && g.length <= r.room`, usual, inside.scope)}
    const length = g.length, result = new Array(length);
    ${entriesCode(item, inside, js`for (key = 0; key < length; key++)`, NOTHING, js`result[key] = v;`)}`;
}

/** With `keepsUndefined`, an entry that is `undefined` stays one. */
export function recordCode(
  inner: Converter,
  usual: Converter,
  keepsUndefined: boolean,
  inside: Inside,
): Code | undefined {
  if (inside.plan.isMergePatch) return undefined;
  const loop = js`for (key in g) if (Object.prototype.hasOwnProperty.call(g, key))`;
  const skip = keepsUndefined ? NOTHING : js`if (v === undefined) continue;`;
  const store = js`if (v !== undefined || loaded === undefined) ${inside.scope.unit.use(addEntry)}(result, key, v);`;
  return js`${orUsual(isRecord(js`g`), usual, inside.scope)}
    const result = {};
    ${entriesCode(inner, inside, loop, skip, store)}`;
}

/** For a tag under its exact key. A getter that fails is left to the usual converter, which knows its path. */
export function unionCode(
  key: string,
  shortcuts: ReadonlyMap<unknown, Converter | undefined>,
  usual: Converter,
  scope: Scope,
): Code {
  return js`let member;
    try {
      if (${isRecord(js`g`)} && !(${key} in Object.prototype)) member = ${scope.unit.use(shortcuts)}.get(g[${key}]);
    } catch {}
    ${orUsual(js`member !== undefined`, usual, scope)}
    ${scope.exit(js`member.convert(g, r, d)`)}`;
}
