import { registeredWriter } from '../../registry/dispatch/custom.js';
import { builtInOf, isBuiltIn } from '../../registry/dispatch/rules.js';
import { attempt } from '../../registry/support/attempt.js';
import { isSameTemporal } from '../../registry/types/temporal.js';
import type { TemporalNode } from '../../registry/types/type-node.js';
import { endsUtcDay, lastInstantFor } from '../../wire/dates/leap-second.js';
import { writeString } from '../../wire/output/write-string.js';
import { isFull } from '../read/problems.js';
import type { Run } from '../read/run.js';
import { type Parse, textParser } from '../read/scalars.js';
import { callToJSON, type ToJSON } from '../write/by-rule.js';
import type { Encode, WritePlan } from '../write/contract.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';
import { TEMPORAL_FORMS } from './temporal-forms.js';

/** A time that the zone skips or repeats would otherwise be moved, or guessed at. */
const EXACTLY = { disambiguation: 'reject' };

function parse(type: TemporalNode, text: unknown): unknown {
  return attempt((): unknown => type.class.from(text, type.name === 'ZonedDateTime' ? EXACTLY : undefined));
}

function parseSent(type: TemporalNode, text: string): unknown {
  const lastInstant = text.includes(':60') ? lastInstantFor(text) : undefined;
  if (lastInstant === undefined) return parse(type, text);
  const value = parse(type, lastInstant) as { readonly epochMilliseconds: number } | undefined;
  return value !== undefined && endsUtcDay(value.epochMilliseconds) ? value : undefined;
}

export function temporalEncoder(type: TemporalNode, flags: number, plan: WritePlan): Encode {
  const stray = strayEncoder(type, flags, plan);
  const isRegistered = registeredWriter(type.builtIn) !== undefined;
  return (writer: WriteState, value: unknown): void => {
    const isOwn = isBuiltIn(value, type.builtIn);
    if (!isOwn && !isSameTemporal(type, builtInOf(value))) {
      stray(writer, value);
      return;
    }
    const text = callToJSON((value as { toJSON: ToJSON }).toJSON, value);
    // The codec of the declared class will read the value, so it also writes one of another implementation.
    const converted = isRegistered && !isOwn ? parse(type, text) : undefined;
    if (converted !== undefined) plan.encoder(type, flags)(writer, converted);
    else if (typeof text === 'string') writeString(writer, text, flags);
    else stray(writer, text);
  };
}

export function temporalParser(type: TemporalNode): Parse {
  const { pattern, expected, advice } = TEMPORAL_FORMS[type.name];
  const form = new RegExp(`^${pattern}$`, 'i');
  // Each wrong value may cost an exception, and no further one would be reported.
  return textParser(expected, advice, (text: string, run: Run): unknown =>
    !isFull(run) && form.test(text) ? parseSent(type, text) : undefined,
  );
}
