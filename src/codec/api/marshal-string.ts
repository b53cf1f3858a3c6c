import { attempt } from '../../registry/support/attempt.js';
import { Flags } from '../settings/flags.js';
import type { MarshalOptions } from '../write/options.js';
import { marshalIndentToString, marshalToString } from './marshal.js';

const FOR_LOGS: MarshalOptions = { flags: Flags.EncodeStandard & ~Flags.EscapeHTML };

/** JSON for logs: HTML is not escaped, and a value that cannot be written gives `''`. */
export class MarshalString {
  #prefix: string = '';
  #indent: string = '    ';

  get(value: unknown): string {
    return attempt((): string => marshalToString(value, FOR_LOGS)) ?? '';
  }

  getIndented(value: unknown): string {
    return attempt((): string => marshalIndentToString(value, this.#prefix, this.#indent, FOR_LOGS)) ?? '';
  }

  /** Sets what `getIndented` puts before every line but the first. */
  prefix(prefix: string): this {
    this.#prefix = prefix;
    return this;
  }

  /** Sets one level of indentation. By default it is four spaces. */
  indent(indent: string): this {
    this.#indent = indent;
    return this;
  }
}
