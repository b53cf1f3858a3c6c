// Numbers, bigints and booleans, bare or in quotes.

import { UnsupportedValueError } from '../../errors/errors.js';
import { MAX_NUMBER_LENGTH, numberTooLong } from '../../errors/limits.js';
import { aboutValue } from '../../errors/trail.js';
import { BOOLEAN_SIZE, putAscii, putBoolean, writeByte, writeNull } from '../../wire/output/output.js';
import { NUMBER_SIZE, putNumber } from '../../wire/output/write-number.js';
import { MINUS, QUOTE } from '../../wire/text/ascii.js';
import { Flags } from '../settings/flags.js';
import type { WriteState } from './state.js';

export function needsQuotes(flags: number): boolean {
  return (flags & Flags.NeedQuotes) !== 0;
}

export function writeNonFinite(state: WriteState, shown: string): void {
  if (!state.writesNonFiniteAsNull) {
    const message = `JSON cannot hold ${shown}. Give a finite number, or pass nonFinite: 'null'.`;
    throw aboutValue(new UnsupportedValueError(message));
  }
  writeNull(state);
}

export function writeNumber(state: WriteState, value: number, quoted: boolean): void {
  if (!Number.isFinite(value)) {
    writeNonFinite(state, String(value));
    return;
  }
  if (quoted) writeByte(state, QUOTE);
  if (value === 0 && 1 / value < 0 && state.settings?.isForPlain) writeByte(state, MINUS);
  state.reserve(NUMBER_SIZE);
  state.length = putNumber(state.buffer, state.view, state.length, value);
  if (quoted) writeByte(state, QUOTE);
}

/** A literal that could not be read again is refused. */
export function writeLiteral(state: WriteState, literal: string, quoted: boolean): void {
  if (literal.length > MAX_NUMBER_LENGTH) throw aboutValue(numberTooLong());
  if (quoted) writeByte(state, QUOTE);
  state.reserve(literal.length);
  state.length = putAscii(state.buffer, state.length, literal);
  if (quoted) writeByte(state, QUOTE);
}

export function writeBoolean(state: WriteState, value: boolean, quoted: boolean): void {
  if (quoted) writeByte(state, QUOTE);
  state.reserve(BOOLEAN_SIZE);
  state.length = putBoolean(state.view, state.length, value);
  if (quoted) writeByte(state, QUOTE);
}
