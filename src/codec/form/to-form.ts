// Spreads the wire form of a value over the keys of a form. What those would not give back goes as JSON, or is refused.

import { describeValue } from '../../errors/describe.js';
import { UnsupportedValueError, withPath } from '../../errors/errors.js';
import { formatPath, type PathSegment } from '../../errors/path.js';
import { type FieldModel, fieldValue } from '../../registry/fields/field-model.js';
import { wholeField } from '../../registry/fields/paths.js';
import { modelOf } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';
import { type ClassNode, isEnveloped, type TypeNode, takesNull, withoutNull } from '../../registry/types/type-node.js';
import { toPlainByText } from '../api/plain.js';
import { stringify } from '../api/stringify.js';
import { callType } from '../calls/write-call.js';
import { isContainer, parseKeepingDigits } from '../plain/digits.js';
import { isIndex } from '../read/single-item.js';
import { type Place, placeOf } from '../rules/place.js';
import { type Found, foundIn } from '../rules/real-classes.js';
import { disclose } from '../rules/secrecy.js';
import { withFiles } from '../write/files.js';
import { copyOptions, type MarshalOptions } from '../write/options.js';
import { FORM_DEPTH } from './from-form.js';
import { namesAt, type Part } from './keys.js';
import { isBlank, leaf } from './parts.js';
import { itemPlace, shapeAt, takesJson } from './shapes.js';

// Looked up, so that these declarations also compile in a project that has no types for fetch.
type Instance<Name extends string> = typeof globalThis extends Record<Name, { prototype: infer T }> ? T : never;

/** Options of `toForm`. Its `maxDepth` is 32 by default. */
export interface ToFormOptions
  extends Pick<
    MarshalOptions,
    'type' | 'groups' | 'version' | 'side' | 'context' | 'cycles' | 'maxDepth' | 'maxBytes'
  > {
  /** As for `fromForm`. */
  keys?: 'wire' | 'properties';
}

/** Where a value stands. */
interface Site {
  readonly place: Place;
  /** The same, with only the class of the value if that is among them. */
  readonly own: Place;
  readonly found: Found;
  readonly path: readonly PathSegment[];
  /** No field leads here, so the reader's type is not known, and all goes as text. */
  readonly isLoose: boolean;
}

/** A value that the keys of a form would not give back. */
class Loss {
  readonly path: readonly PathSegment[];
  readonly words: string;

  constructor({ path }: Site, words: string) {
    this.path = path;
    this.words = words;
  }
}

type Spread = readonly Part[] | Loss;

function isString(type: TypeNode): boolean {
  return withoutNull(type).kind === 'string';
}

function isClass(type: TypeNode): type is ClassNode {
  return type.kind === 'class';
}

/** Where no field leads, an instance is read as its own class. */
function siteAt(declared: Place, found: Found, path: readonly PathSegment[], isLoose: boolean): Site {
  const [real] = found.types.filter(isClass);
  const { isByProperty } = declared;
  const place = isLoose && real !== undefined && shapeAt(declared).isByValue ? placeOf([real], isByProperty) : declared;
  const alike = place.types
    .filter(isClass)
    .filter(({ prototype }: ClassNode): boolean => prototype === real?.prototype);
  const own = alike.length === 0 || place.has('codec') ? place : placeOf(alike, isByProperty);
  return { place, own, found, path, isLoose: isLoose && shapeAt(place).isByValue };
}

function siteBelow({ place, own, found, path, isLoose }: Site, segment: PathSegment): Site {
  const inner = found.below(segment, place.types.some(isEnveloped));
  const declared = typeof segment === 'number' ? itemPlace(place, segment) : own.below(segment).place;
  return siteAt(declared, inner, [...path, segment], isLoose);
}

function under(step: string, parts: readonly Part[]): Part[] {
  return parts.map(({ path, value }: Part): Part => ({ path: step + path, value }));
}

/** Whether reading leaves `null` in the field where its key is missing. */
function startsAsNull(field: FieldModel, { own }: Site): boolean {
  const isSo = (type: ClassNode): boolean => fieldValue(wholeField(field), modelOf(type).sample() ?? {}) === null;
  return !field.required && attempt((): boolean => own.types.filter(isClass).some(isSo)) === true;
}

/** qs and multer read `tag[]=` as one empty text, which a list of strings would keep. */
function emptyListAt({ place }: Site): string {
  const { keepsBlank, takesList } = shapeAt(itemPlace(place, 0));
  return keepsBlank && !takesList && !place.has('tuple') ? '[0][]' : '[]';
}

class Spreader {
  readonly #files: Map<unknown, unknown>;
  /** The tokens of the files that have a key. */
  readonly placed = new Set<unknown>();

  constructor(files: Map<unknown, unknown>) {
    this.#files = files;
  }

  value(plain: unknown, site: Site, separator?: string): Spread {
    if (!isContainer(plain)) return this.#scalar(plain, site);
    const fileCount = this.placed.size;
    const parts = this.container(plain, site, separator);
    if (!(parts instanceof Loss) || this.placed.size > fileCount) return parts;
    const json = stringify(plain);
    return separator === undefined && takesJson(site.place, json[0]) ? [leaf(json)] : parts;
  }

  container(plain: object, site: Site, separator?: string): Spread {
    if (Array.isArray(plain)) return this.#list(plain, site, separator);
    const parts = this.#object(plain, site);
    const isEmpty = !(parts instanceof Loss) && parts.length === 0 && site.path.length > 0 && !site.isLoose;
    return isEmpty ? new Loss(site, 'an empty object') : parts;
  }

  #scalar(plain: unknown, site: Site): Spread {
    const { place, isLoose } = site;
    const { takesText, keepsBlank, holdsNull } = shapeAt(place);
    if (this.#files.has(plain)) {
      this.placed.add(plain);
      return [leaf(this.#files.get(plain))];
    }
    if (plain === null) return isLoose || (holdsNull && !keepsBlank) ? [leaf('')] : new Loss(site, 'null');
    // A string with a format is as good as absent where it is blank.
    const isLost = !keepsBlank && !place.declared.some(isString);
    if (isLost && isBlank(leaf(plain))) return new Loss(site, 'an empty text where a blank is no value');
    if (typeof plain === 'string')
      return /\p{Surrogate}/u.test(plain) ? new Loss(site, 'half of a surrogate pair') : [leaf(plain)];
    const isMember = (type: TypeNode): boolean => type.kind === 'enum' && type.values.includes(String(plain));
    const staysText =
      takesText && !isLoose && !place.has('untyped') && (!place.has('enum') || place.types.some(isMember));
    return staysText
      ? new Loss(site, `${typeof plain === 'boolean' ? 'a boolean' : 'a number'} where text may stand too`)
      : [leaf(String(plain))];
  }

  #list(items: readonly unknown[], site: Site, separator: string | undefined): Spread {
    if (items.length === 0) return site.isLoose ? [] : [{ path: emptyListAt(site), value: '' }];
    const rows: (readonly Part[])[] = [];
    for (const [index, item] of items.entries()) {
      const parts = this.value(item, siteBelow(site, index));
      if (parts instanceof Loss) return parts;
      rows.push(parts);
    }
    const leaves = rows.flat();
    const areLeaves = items.every((item: unknown): boolean => !isContainer(item));
    const texts = leaves.map(({ value }: Part): unknown => value);
    if (separator !== undefined && areLeaves && texts.every((text: unknown): boolean => typeof text === 'string')) {
      const joined = texts.join(separator);
      const isWhole = joined.trim() !== '' && joined.split(separator).filter(Boolean).join('\0') === texts.join('\0');
      return isWhole ? [leaf(joined)] : new Loss(site, 'an item that is empty or has the separator');
    }
    const areBlank = leaves.every(isBlank);
    const isList = items.length > 1 || !shapeAt(site.place).takesScalar || site.isLoose;
    const mayBeJson = typeof texts[0] === 'string' && takesJson(site.place, texts[0].trimStart()[0]);
    if (areLeaves && isList && !areBlank && !mayBeJson && site.path.length > 0) return leaves;
    return rows.flatMap((parts: readonly Part[], index: number): Part[] => under(`[${index}]`, parts));
  }

  #object(plain: object, site: Site): Spread {
    const names = namesAt(site.own);
    const all: Part[][] = [];
    for (const [name, value] of Object.entries(plain)) {
      const [field] = names.fieldsNamed(name);
      const inner = siteBelow(site, name);
      const parts =
        value === null && field !== undefined
          ? this.#nullIn(field, site, inner)
          : this.value(value, inner, field?.options.separator);
      if (parts instanceof Loss) return parts;
      const keyed = under(site.path.length === 0 ? `.${name}` : `[${name}]`, parts);
      // qs and multer make a list of any object whose keys are small numbers.
      const isRow = (name === '' || isIndex(name)) && (site.path.length > 0 || shapeAt(site.place).takesList);
      const isMisread = isRow || keyed.some((part: Part): boolean => names.cut(part)[0] !== name);
      if (isMisread && !site.isLoose) return new Loss(inner, 'this key, which it would take apart');
      all.push(keyed);
    }
    return all.flat();
  }

  /** A blank stays `''` in a string. Where the field takes no `null`, that is a missing key in JSON too. */
  #nullIn(field: FieldModel, outer: Site, site: Site): Spread {
    if (!field.isNullable())
      return takesNull(field.type) ? new Loss(site, 'null where a blank is an empty string') : [];
    if (!shapeAt(site.place).keepsBlank) return [leaf('')];
    return startsAsNull(field, outer) ? [] : new Loss(site, 'null where a blank is an empty string');
  }
}

/** Writes what `fromForm` reads. It gives a `FormData` if the value holds a file, and else a `URLSearchParams`. */
export function toForm(value: unknown, options?: ToFormOptions): Instance<'URLSearchParams'> | Instance<'FormData'> {
  const own = { ...copyOptions(options), maxDepth: options?.maxDepth ?? FORM_DEPTH, viewKeys: options?.keys };
  const [plain, files] = withFiles((): unknown => toPlainByText(value, own, parseKeepingDigits));
  const [type, isByProperty] = [callType(own), options?.keys === 'properties'];
  if (!isContainer(plain))
    throw new UnsupportedValueError(`A form has keys, but ${describeValue(value)} has none. Give an object.`);
  const spreader = new Spreader(files);
  const real = foundIn.bind(undefined, value, isByProperty);
  const parts = spreader.container(plain, siteAt(placeOf([type], isByProperty), real(), [], true));
  if (parts instanceof Loss) {
    const error = new UnsupportedValueError(`A form cannot hold ${parts.words}. Send JSON, or change the value.`);
    throw withPath(error, formatPath(disclose({ type, real, isByProperty }, parts.path).segments));
  }
  if (spreader.placed.size < files.size)
    throw new UnsupportedValueError('A file needs a key of its own, but stands inside JSON text. Move it to a field.');
  const form = files.size === 0 ? new URLSearchParams() : new FormData();
  for (const { path, value: sent } of parts) form.append(path.replace(/^\./, ''), sent as string);
  return form;
}
