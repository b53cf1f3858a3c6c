import { builtInOf, isBuiltIn } from '../../registry/dispatch/rules.js';
import { ANY, builtInType } from '../../registry/types/built-ins.js';
import type { BytesNode } from '../../registry/types/type-node.js';
import { parseBase64, writeBase64 } from '../../wire/convert/base64.js';
import { asBytes } from '../../wire/text/platform.js';
import { type Parse, textParser } from '../read/scalars.js';
import type { Encode, WritePlan } from '../write/contract.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';

function isBytes(value: unknown): boolean {
  const builtIn = builtInOf(value);
  return builtIn !== undefined && builtInType(builtIn, ANY)?.kind === 'bytes';
}

export function bytesEncoder(type: BytesNode, flags: number, plan: WritePlan): Encode {
  const stray = strayEncoder(type, flags, plan);
  return (writer: WriteState, value: unknown): void => {
    if (isBuiltIn(value, type.builtIn) || isBytes(value)) writeBase64(writer, asBytes(value) as Uint8Array);
    else stray(writer, value);
  };
}

export function bytesParser({ adopt }: BytesNode): Parse {
  return textParser('base64', 'Send the bytes as a base64 string.', (text: string): unknown => {
    const data = parseBase64(text);
    return data && adopt(data);
  });
}
