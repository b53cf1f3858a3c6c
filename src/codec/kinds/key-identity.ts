// Two keys of a Map are one if they are written alike. This tells so without the writer, which a bundle may lack.
// A form stands for a written text, and mostly equals it. Whatever cannot be written throws.

import { type Extension, firstAnswer, ownProperties, ownValue } from '../../registry/dispatch/extensions.js';
import type { WriteHook } from '../../registry/dispatch/rule-contract.js';
import { isCustom, prototypeOf, writeHookOf, writeRuleOf } from '../../registry/dispatch/rules.js';
import { type FieldModel, type Holder, isRest, keysTo } from '../../registry/fields/field-model.js';
import { isInView } from '../../registry/fields/view.js';
import { modelOf } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';
import { remember } from '../../registry/support/memo.js';
import { inherits } from '../../registry/support/prototypes.js';
import { perRevision } from '../../registry/support/revision.js';
import { ANY, builtInType } from '../../registry/types/built-ins.js';
import {
  type ClassNode,
  classNode,
  containsType,
  type DateNode,
  type TypeNode,
  takesNull,
  withoutLazy,
  withoutNull,
} from '../../registry/types/type-node.js';
import type { JsonNumber } from '../../values/json-number.js';
import { RawMessage } from '../../values/raw-message.js';
import { MS_PER_DAY } from '../../wire/dates/calendar.js';
import { localDayAt } from '../../wire/dates/local-day.js';
import { asBytes, builtInTag, TextView } from '../../wire/text/platform.js';
import type { ReadPlan } from '../read/contract.js';
import { actsAsMap, entriesOf, itemsOf } from '../rules/collections.js';
import { objectRule, optionFor, writesFields } from '../rules/object-rule.js';
import { placeOf } from '../rules/place.js';
import { shownValue } from '../rules/row-getters.js';
import { memberOf } from '../rules/union-member.js';
import { Flags } from '../settings/flags.js';
import { isEmpty } from '../write/entries.js';
import { Notepad } from '../write/notepad.js';
import { readersByKind } from './one-of.js';

const writtenWhole = perRevision((): WeakMap<TypeNode, boolean> => new WeakMap());

function hasNoRule(type: TypeNode): boolean {
  if (type.kind !== 'class' || writesFields(type)) return false;
  return /^(properties|unsupported)$/.test(writeRuleOf(type.prototype).kind);
}

/** Whether all that tells two values of the type apart is written. */
export function isWrittenWhole(type: TypeNode): boolean {
  return remember(
    writtenWhole(),
    type,
    (): boolean => !containsType(type, hasNoRule) && !placeOf([type]).holdsSecret(),
  );
}

function giveUp(): never {
  throw new TypeError('This key has no form.');
}

function textIn(data: unknown): string {
  if (data instanceof RawMessage) return textIn(data.data);
  if (typeof data === 'string') return data;
  const bytes = asBytes(data) ?? giveUp();
  return new TextView(bytes).utf8(0, bytes.length);
}

function compact(json: string): string {
  const value: unknown = JSON.parse(json);
  return typeof value === 'string' ? JSON.stringify(value) : json.replace(/("[^"\\]*(?:\\.[^"\\]*)*")|\s+/g, '$1');
}

function dateForm({ form, digits = 3 }: DateNode, date: Date): string {
  const time = form === 'localDate' ? localDayAt(date.getTime()) : date.getTime();
  const unit = form === 'dateOnly' ? MS_PER_DAY : 10 ** (3 - digits);
  const count = Math.floor(time / unit);
  const text = new Date(count * unit).toISOString();
  return form.startsWith('unix') ? String(form === 'unixSeconds' ? count / 1000 : count) : `"${text}"`;
}

interface Walk {
  readonly context: unknown;
  readonly plan: ReadPlan;
}

type Hook = (dst: Notepad, value: unknown) => unknown;

function hookForm(name: WriteHook, hook: Hook, value: unknown, walk: Walk): string | undefined {
  const isForText = name.endsWith('Text');
  const textOf = (inner: unknown): string => formOf(ANY, inner, walk) ?? 'null';
  const pad = name.startsWith('append') ? new Notepad(isForText, textOf) : undefined;
  const result = pad === undefined ? Reflect.apply(hook, value, []) : hook.call(value, pad, value);
  const text = textIn(pad?.buffer.subarray(0, pad.length) ?? result);
  return isForText ? JSON.stringify(text) : text === '' ? undefined : compact(text);
}

function entryForms(entries: Iterable<[unknown, unknown]>, type: TypeNode, walk: Walk): string[] {
  const forms = [...entries].flatMap(([key, value]: [unknown, unknown]): string | [] => {
    const form = formOf('value' in type ? type.value : ANY, value, walk);
    return form === undefined ? [] : `${formOf(type.kind === 'map' ? type.key : ANY, key, walk)}:${form}`;
  });
  return forms.sort();
}

function fieldForms(field: FieldModel, object: object, walk: Walk): string[] {
  if (!isInView(field, walk.plan.view)) return [];
  if (field.writeOnly) giveUp();
  const inner = (outer: object | undefined, holder: Holder): object | undefined =>
    outer && (shownValue(holder.field, outer) as object | undefined);
  const owner = field.holders.reduce(inner, object);
  const value = owner ? shownValue(field, owner) : undefined;
  if (isRest(field)) return entryForms(actsAsMap(value) ? value : Object.entries(value ?? {}), field.type, walk);
  if (value === null && field.omitNull) return [];
  if (field.omitEmpty && isEmpty(value, withoutNull(field.type).kind !== 'class')) return [];
  const form = formOf(field.type, value, walk);
  return form === undefined ? [] : [`${JSON.stringify(JSON.stringify(keysTo(field)))}:${form}`];
}

function classForm(type: ClassNode, object: object, walk: Walk): string {
  const { fields, knownProperties } = modelOf(type);
  const others = (knownProperties ? ownProperties(object) : [])
    .filter((property: string): boolean => !knownProperties?.has(property))
    .map((property: string): [string, unknown] => [property, ownValue(object, property)]);
  const forms = fields.flatMap((field: FieldModel): string[] => fieldForms(field, object, walk));
  return `{${[...forms, ...entryForms(others, ANY, walk)]}}`;
}

/** For a value that no encoder, codec or hook of its class writes. */
function builtInForm(type: TypeNode, value: unknown, walk: Walk): string | undefined {
  if (typeof value === 'bigint' || typeof value === 'boolean' || Number.isFinite(value)) return String(value);
  if (typeof value !== 'object') return typeof value === 'string' ? JSON.stringify(value) : giveUp();
  const rule = writeRuleOf(prototypeOf(value));
  const own = builtInType(rule.kind === 'builtIn' ? rule.builtIn : prototypeOf(value), ANY);
  if (own?.kind === 'date') return dateForm(type.kind === 'date' ? type : own, value as Date);
  // No written object has a key twice, so this is the form of nothing else.
  if (own?.kind === 'bytes' && type.kind !== 'list') return `{"":[${asBytes(value)?.join()}],"":0}`;
  if (own?.kind === 'raw') return compact(textIn(value));
  if (own?.kind === 'jsonNumber') return (value as JsonNumber).text;
  if (own?.kind === 'url' || own?.kind === 'temporal' || own?.kind === 'complex') return JSON.stringify(String(value));
  const { toJSON } = value as { toJSON?: unknown };
  const items = own || 'item' in type || 'items' in type ? itemsOf(value) : undefined;
  const itemForm = (item: unknown, at: number): string =>
    formOf('item' in type ? type.item : ('items' in type && type.items[at]) || ANY, item, walk) ??
    ('items' in type ? '' : 'null');
  if (items !== undefined) return `[${Array.from(items, itemForm)}]`;
  if (actsAsMap(value)) return `{${entryForms(entriesOf(value) ?? giveUp(), type, walk)}}`;
  if (own !== undefined) return builtInForm(type, Object(value).valueOf(), walk);
  if (typeof toJSON === 'function') return formOf(ANY, toJSON.call(value, ''), walk);
  const entries = Object.entries(value as object);
  // An instance that shows nothing keeps its content to itself.
  if (rule.kind !== 'properties' || (entries.length === 0 && prototypeOf(value) !== Object.prototype)) giveUp();
  return `{${entryForms(entries, type, walk)}}`;
}

/** Nothing for a value that writes nothing. */
function formOf(declared: TypeNode, value: unknown, walk: Walk): string | undefined {
  const type = withoutLazy(declared);
  if (value === undefined) return undefined;
  if (type.kind === 'codec' && (value !== null || takesNull(type)))
    return formOf(type.wire, type.encode(value, walk.context), walk);
  if (value === null) return 'null';
  if (type.kind === 'nullable') return formOf(type.inner, value, walk);
  if (type.kind === 'oneOf') return formOf(optionFor(type, readersByKind(type, walk.plan), value) ?? ANY, value, walk);
  if (type.kind === 'union') return formOf(memberOf(type, value as object) ?? giveUp(), value, walk);
  if (type.kind === 'date' && !type.builtIn && builtInTag(value) === 'Date') return dateForm(type, value as Date);
  if (type.kind === 'enum' && typeof value !== 'object') return builtInForm(type, value, walk);
  const hasRule = type.kind === 'class' && (writesFields(type) || isCustom(writeRuleOf(type.prototype)));
  const found = hasRule && typeof value === 'object' ? objectRule(type, value, false) : undefined;
  const own = found?.kind === 'class' ? found.type : classNode(prototypeOf(value));
  if (writesFields(own)) return classForm(own, value as object, walk);
  const rule = writeRuleOf(own.prototype);
  if (rule.kind === 'wrapper') return formOf(type, rule.unwrap(value as object), walk);
  if (rule.kind === 'codec') {
    const { wire, encode } = rule.node();
    return (wire.builtIn === rule.owner ? builtInForm : formOf)(wire, encode(value, walk.context), walk);
  }
  if (rule.kind === 'encoder') {
    const ask = (extension: Extension): string | undefined =>
      extension.keyText?.(own, value, walk.context, walk.plan.view);
    const flags = Flags.SortMapKeys | Flags.CompactMarshaler;
    return firstAnswer(ask) ?? hookForm('appendJSON', rule.factory(flags) as Hook, value, walk);
  }
  const hooks = Object(inherits(value as object, own.prototype) || rule.kind !== 'hook' ? value : own.prototype);
  const name = writeHookOf(hooks);
  return name === undefined ? builtInForm(type, value, walk) : hookForm(name, hooks[name], value, walk);
}

/** Equal for keys that are written alike. Nothing for one that cannot be written, or only in part. */
export function keyIdentity(type: TypeNode, key: object, context: unknown, plan: ReadPlan): string | undefined {
  return isWrittenWhole(type) ? attempt((): string | undefined => formOf(type, key, { context, plan })) : undefined;
}
