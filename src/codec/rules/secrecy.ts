// May a message show this text?
//
// The answer comes from the path and the types alone, and not from how far a decoder had got. So it also holds for an
// error that is found in a look ahead, in rjson's parser, or between the values of a stream.

import { describeThrown } from '../../errors/describe.js';
import type { Disclosure, Secrecy } from '../../errors/disclosure.js';
import { MarshalerError } from '../../errors/errors.js';
import type { PathSegment } from '../../errors/path.js';
import { attempt } from '../../registry/support/attempt.js';
import { isEnveloped, type TypeNode } from '../../registry/types/type-node.js';
import { TextView } from '../../wire/text/platform.js';
import { type Place, placeOf } from './place.js';
import type { Found } from './real-classes.js';

/** What a document is read as. */
export interface Subject {
  readonly type: TypeNode;
  /** The real classes in an object that it is read from or into. They may have secrets that the type has not. */
  readonly real?: () => Found;
  /** How many segments of a path lead to the document, as to an item of a streamed array. */
  readonly depth?: number;
  /** Its paths have the names of properties. */
  readonly isByProperty?: boolean;
}

export const LONGEST_QUOTE = 40;

/** JSON inside a string or a key may hold anything. */
export function mayBeJson(text: string): boolean {
  return /^(?:[\s"]|\\+[nrt]?)*[[{]/.test(text.slice(0, 2 * LONGEST_QUOTE));
}

export interface Finding extends Disclosure {
  /** Absent where all is secret. */
  readonly place?: Place;
}

const NONE: Found = { types: [], isUnsure: false, below: (): Found => NONE };

function walk({ type, real, depth = 0, isByProperty }: Subject, segments: readonly PathSegment[]): Finding {
  let found = real?.() ?? NONE;
  let place = placeOf([type, ...found.types], isByProperty);
  let isSecret = false;
  for (let index = depth; index < segments.length; index++) {
    const segment = segments[index];
    const step = place.below(segment);
    isSecret ||= step.isSecret || found.isUnsure;
    const isData = typeof segment === 'string' && !step.isField;
    if (isData && (isSecret || (mayBeJson(segment) && !place.has('map') && place.holdsSecret()))) {
      return { segments: segments.slice(0, index), secrecy: 'secret' };
    }
    // A value has no object around it where the wire has an envelope.
    found = found.below(segment, place.types.some(isEnveloped));
    place = found.types.length === 0 ? step.place : placeOf([...step.place.types, ...found.types], isByProperty);
  }
  if (isSecret) return { segments, secrecy: 'secret' };
  return { segments, secrecy: place.holdsSecret() ? 'holdsSecret' : 'open', place };
}

export function disclose(subject: Subject, segments: readonly PathSegment[]): Finding {
  const { depth = 0 } = subject;
  if (segments.length < depth) return { segments, secrecy: 'open' };
  // A class that is declared wrongly must not hide the error that is being worded.
  return attempt((): Finding => walk(subject, segments)) ?? { segments: segments.slice(0, depth), secrecy: 'secret' };
}

/** The start of a scalar, as it was sent. It is only for showing once `mayQuote` agrees. */
export function opening(utf8: Uint8Array): string {
  const text = new TextView(utf8).utf8(0, Math.min(utf8.length, LONGEST_QUOTE));
  return utf8.length <= LONGEST_QUOTE ? text : `${text.replace(/\ufffd+$/, '')}…`;
}

export function mayQuote(opening: string, secrecy: Secrecy): boolean {
  return secrecy === 'open' && !mayBeJson(opening);
}

/** The error for users' code that threw on a value. What it threw may quote that value. */
export function userCodeError(culprit: string, thrown: unknown, secrecy: Secrecy): MarshalerError {
  if (secrecy === 'open') return new MarshalerError(`${culprit} failed: ${describeThrown(thrown)}`, thrown);
  const why = secrecy === 'secret' ? 'the field is writeOnly' : 'the value holds a writeOnly field';
  return new MarshalerError(`${culprit} failed. The reason is withheld, because ${why}.`, undefined);
}
