import { isBuiltIn } from '../../registry/dispatch/rules.js';
import { parseUrl } from '../../registry/support/url.js';
import type { NodeOf } from '../../registry/types/type-node.js';
import { writeString } from '../../wire/output/write-string.js';
import { type Parse, textParser } from '../read/scalars.js';
import type { Encode, WritePlan } from '../write/contract.js';
import type { WriteState } from '../write/state.js';
import { strayEncoder } from '../write/stray.js';

export function urlEncoder(type: NodeOf<'url'>, flags: number, plan: WritePlan): Encode {
  const stray = strayEncoder(type, flags, plan);
  return (writer: WriteState, value: unknown): void => {
    if (isBuiltIn(value, type.builtIn)) writeString(writer, (value as URL).href, flags);
    else stray(writer, value);
  };
}

export function urlParser(type: NodeOf<'url'>): Parse {
  const Url = type.builtIn?.constructor as typeof URL;
  const parse = (text: string): URL | undefined => parseUrl(text, Url);
  return textParser('URL', 'Send an absolute URL, with its scheme.', parse);
}
