// Generates the shortcut of a class. It has no rules of its own: a value that it cannot take goes to its converter, and
// an object with a problem or an unusual key goes on in the field table.

import type { TypeNode } from '../../registry/types/type-node.js';
import { type Code, canGenerate, join, js, NOTHING, type Unit } from '../generate/code.js';
import { createObject, setValue } from '../generate/read.js';
import type { ReadField } from '../read/contract.js';
import { setterFailed } from '../read/fields.js';
import { asRefusal } from '../read/irregular.js';
import type { Refusal } from '../read/refusal.js';
import type { Finish } from '../read/run.js';
import { isBareRecord } from '../rules/collections.js';
import type { Converter, ConverterOf } from './converter.js';
import { Failed } from './given.js';
import { convertObject, hasUsualKeys, type ObjectTable } from './objects.js';
import { convertCode, isRecord, orUsual, type Scope, SPEND } from './shortcuts.js';
import type { ValueRun } from './value-run.js';
import { Cycle } from './value-run.js';

function loaded({ index }: ReadField): Code {
  return js`v${index}`;
}

/** What `Object.prototype` has, or has been given by an attack on other code, is no key of an object. */
function load(field: ReadField): Code {
  const { key, readOnly } = field.model;
  if (readOnly) return NOTHING;
  const isOwn = key in Object.prototype ? js`false` : js`!(${key} in Object.prototype)`;
  return js`index = ${field.index}; if (${isOwn} || Object.hasOwn(g, ${key})) ${loaded(field)} = g[${key}];`;
}

/** Where each field has its own key and unknown keys are allowed, no other key can matter, and none is listed. */
function checkKeys(of: ObjectTable, fields: readonly ReadField[], onePass: Code, unit: Unit): Code {
  const { table, setsInTurn } = of;
  const thorough = js`${unit.use(hasUsualKeys)}(${unit.use(of)}, g, r, ${setsInTurn})`;
  const isAbsent = (field: ReadField): Code => js`${loaded(field)} === undefined`;
  const lacksRequired = join([js`false`, ...table.required.map(isAbsent)], js` || `);
  if (setsInTurn) return js`if (${lacksRequired} || !${thorough}) break ${onePass};`;
  const hasAliases = fields.some(({ model }: ReadField): boolean => model.aliases.length > 0);
  const mindsKeys =
    hasAliases ||
    table.rest !== undefined ||
    table.plan.rejectsDuplicates ||
    table.model.options.disallowUnknownFields === true;
  const cases = fields.map(({ model }: ReadField): Code => js`case ${model.key}: continue;`);
  const hasOthers = unit.helper(
    js`(g) { for (const key in g) switch (key) { ${cases} default: return true; } return false; }`,
  );
  return js`if (${join([js`${mindsKeys} || r.disallowUnknownFields`, ...fields.map(isAbsent)], js` || `)}) {
    if (${lacksRequired} || (${hasOthers}(g) && !${thorough})) break ${onePass};
  }`;
}

/** Gives nothing for a class that only the table reads. */
export function objectCode(
  objects: ObjectTable,
  usual: Converter,
  finish: Finish | undefined,
  of: ConverterOf,
  scope: Scope,
): Code | undefined {
  const { table, converters } = objects;
  const fields = table.fields.filter(({ model }: ReadField): boolean => !model.readOnly);
  const hasIntake = fields.some(({ model }: ReadField): unknown => model.intake);
  if (!canGenerate(table.fields.length) || hasIntake || table.topLevel || table.plan.isMergePatch) return undefined;
  if (table.plan.view.keys !== undefined) return undefined;
  const { unit, exit, levels } = scope;
  const onePass = js`onePass${levels}`;
  // Where the keys have the order of the fields, so have the problems, and the pass can go on.
  const afterCall = (key: string): Code => js`if (r.problems.length !== known) {
    if (known === problemCount && !${unit.use(hasUsualKeys)}(${unit.use(objects)}, g, r, true)) break ${onePass};
    r.leave(known, ${key});
    known = r.problems.length;
  }`;
  const convertField = ({ index, model, access }: ReadField): Code => {
    const ofType = (type: TypeNode): Converter => of(type, model.asString, table.plan);
    return js`if ((v = v${index}) !== undefined) {
      index = ${index};
      ${convertCode(converters[index], { scope, plan: table.plan, of: ofType, afterCall: afterCall(model.key) })}
      if (v !== undefined) { isStoring = true; ${setValue(access, unit)}; isStoring = false; }
    }`;
  };
  const all = join(table.fields.map(loaded), js`, `);
  const finished =
    finish === undefined ? js`object` : js`(r.depth = d, ${unit.use(finish)}(r, object, g, problemCount))`;
  const hasNoPrototype = js`${unit.use(isBareRecord)}(g) && Object.getPrototypeOf(g) === null`;
  return js`${orUsual(js`(${isRecord(js`g`)}) || (${hasNoPrototype})`, usual, scope)}
    const problemCount = r.problems.length;
    let object, v, refusal, known = problemCount, index = -1, size = ${fields.length + 1}, time = 0, isStoring = false;
    ${table.fields.map((field: ReadField): Code => js`let ${loaded(field)};`)}
    ${onePass}: {
      try {
        ${table.fields.map(load)}
      } catch (error) {
        const loaded = [${all}].slice(0, index).concat(new ${unit.use(Failed)}(error));
        object = ${unit.use(convertObject)}(${unit.use(objects)}, g, r, d, { loaded, object, index: -1, value: v, refusal, problemCount });
        ${exit(finished)}
      }
      index = -1;
      ${checkKeys(objects, fields, onePass, unit)}
      ${createObject(table, unit)}
      try {
        ${fields.map(convertField)}
      } catch (error) {
        refusal = ${unit.use(deferred)}(r, error, isStoring, ${unit.use(table.fields)}[index], [${all}][index]);
        break ${onePass};
      }
      ${SPEND}
      ${exit(finished)}
    }
    object = ${unit.use(convertObject)}(${unit.use(objects)}, g, r, d, { loaded: [${all}], object, index, value: v, refusal, problemCount: known });
    ${exit(finished)}`;
}

/** A refusal waits for the turn of its key, since an earlier key may end the reading first. A cycle would come again. */
function deferred(run: ValueRun, thrown: unknown, isStoring: boolean, field: ReadField, sent: unknown): Refusal {
  if (thrown instanceof Cycle) throw run.thrownUnder(thrown, field.model.key, sent);
  return asRefusal(isStoring ? setterFailed(field, sent, thrown) : run.thrownUnder(thrown));
}
