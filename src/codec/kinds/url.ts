import { isBuiltIn } from '../../registry/dispatch/rules.js';
import type { NodeOf } from '../../registry/types/type-node.js';
import { writeString } from '../../wire/output/write-string.js';
import { type Parse, textParser } from '../read/scalars.js';
import type { Encode, WritePlan } from '../write/contract.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';

function parseUrl(Url: typeof URL, text: string): URL | undefined {
  try {
    // Asking first spares each wrong value the cost of an exception. Older browsers cannot be asked.
    return Url.canParse?.(text) === false ? undefined : new Url(text);
  } catch {
    return undefined;
  }
}

export function urlEncoder(type: NodeOf<'url'>, flags: number, plan: WritePlan): Encode {
  const stray = strayEncoder(type, flags, plan);
  return (writer: WriteState, value: unknown): void => {
    if (isBuiltIn(value, type.builtIn)) writeString(writer, (value as URL).href, flags);
    else stray(writer, value);
  };
}

export function urlParser(type: NodeOf<'url'>): Parse {
  const Url = type.builtIn?.constructor as typeof URL;
  const parse = (text: string): URL | undefined => parseUrl(Url, text);
  return textParser('URL', 'Send an absolute URL, with its scheme.', parse);
}
