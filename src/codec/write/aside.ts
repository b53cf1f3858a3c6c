// Writes a value only to look at its JSON.

import { endBatching } from '../../wire/output/text-batch.js';
import { Flags } from '../settings/flags.js';
import type { Encode, WritePlan } from './contract.js';
import type { WriteState } from './state.js';

/** The plan for such JSON: compact, checked, and not escaped for HTML. */
export function planAside(plan: WritePlan): WritePlan {
  return plan.withFlags((plan.flags & ~(Flags.EscapeHTML | Flags.PrettySpaces)) | Flags.CompactMarshaler);
}

/** Gives `''` for a value that writes nothing. The writer is left as it was. */
export function jsonAside(writer: WriteState, value: unknown, encode: Encode, plan: WritePlan): string {
  endBatching(writer);
  const { length, settings } = writer;
  writer.settings = plan;
  try {
    if (value !== undefined) encode(writer, value);
  } finally {
    writer.settings = settings;
  }
  const json = writer.text.utf8(length, writer.length);
  writer.length = length;
  return json;
}
