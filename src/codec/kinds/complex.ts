import { isBuiltIn } from '../../registry/dispatch/rules.js';
import type { NodeOf } from '../../registry/types/type-node.js';
import { type Complex, isFiniteComplex, parseComplex } from '../../values/complex.js';
import { writeString } from '../../wire/output/write-string.js';
import { type Parse, textParser } from '../read/scalars.js';
import type { Encode, WritePlan } from '../write/contract.js';
import { writeNonFinite } from '../write/scalars.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';

function parseFinite(text: string): Complex | undefined {
  const value = parseComplex(text);
  return value !== undefined && isFiniteComplex(value) ? value : undefined;
}

export function complexEncoder(type: NodeOf<'complex'>, flags: number, plan: WritePlan): Encode {
  const stray = strayEncoder(type, flags, plan);
  return (writer: WriteState, value: unknown): void => {
    if (!isBuiltIn(value, type.builtIn)) stray(writer, value);
    else if (isFiniteComplex(value as Complex)) writeString(writer, String(value), flags);
    else writeNonFinite(writer, 'a Complex with a part that is not finite');
  };
}

export function complexParser(): Parse {
  return textParser('complex number', 'Write it as "(1.5-2i)".', parseFinite);
}
