import { writeBytes } from '../../wire/output/output.js';
import { asBytes, encodeUtf8 } from '../../wire/text/platform.js';
import { hasLoneSurrogate } from '../../wire/text/utf8.js';
import { WriteState } from './state.js';

/** Stands in for the `Writer` of an encoder or a hook, where only the text is wanted, and the engines are not. */
export class Notepad extends WriteState {
  readonly writeNumber = this.#writeScalar;
  readonly writeBigInt = this.#writeScalar;
  readonly writeBoolean = this.#writeScalar;
  readonly writeValue: (value: unknown) => void;

  constructor(isForText: boolean, textOf: (value: unknown) => string) {
    super(64);
    this.writeValue = (value: unknown): void => this.writeRaw(textOf(value));
    if (isForText) this.writeString = this.writeRaw;
  }

  writeString(text: string): void {
    this.writeRaw(JSON.stringify(text));
  }

  writeNull(): void {
    this.writeRaw('null');
  }

  writeRaw(data: string | Uint8Array): void {
    if (typeof data === 'string' && hasLoneSurrogate(data)) throw new RangeError('UTF-8 cannot hold this text.');
    writeBytes(this, typeof data === 'string' ? encodeUtf8(data) : (asBytes(data) as Uint8Array));
  }

  #writeScalar(value: number | bigint | boolean): void {
    this.writeRaw(String(value));
  }
}
