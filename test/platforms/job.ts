// What every runtime and compiler must be able to do. Its classes spell out their types, for those that emit none.
import {
  configure,
  Decoder,
  Encoder,
  fromPlain,
  hash,
  Json,
  JsonClass,
  jsonResponse,
  marshalToString,
  readJson,
  t,
  toPlain,
  unmarshal,
} from 'classwire';
import * as rjson from 'classwire/rjson';

export { configure };

configure({ jitThreshold: 0 });

class Address {
  @Json({ type: String }) city = '';
}

@JsonClass({ naming: 'snake_case' })
class User {
  @Json({ type: t.int64 }) userId = 0n;
  @Json({ type: String }) aboutMe = '';
  @Json({ type: [Number] }) position: number[] = [];
  @Json({ type: Date }) seenAt = new Date(0);
  @Json({ type: Uint8Array }) photo: Uint8Array = new Uint8Array();
  @Json({ type: () => Address, nullable: true }) address: Address | null = null;
  passwordHash = 'secret';
}

class Probe {
  @Json({ type: String })
  get engine(): string {
    return new Error().stack?.includes('writeGenerated') ? 'generated' : 'table';
  }
}

function messageOf(call: () => unknown): string {
  try {
    return String(call());
  } catch (error) {
    return (error as Error).message;
  }
}

/** Documents that are long enough for batches of strings. Native JSON says what is right. */
function agreesWithNative(): boolean[] {
  return ['plain', 'Zoë "東京" 😀\n', '\ud83d'].flatMap((text) => {
    const cities = Array.from({ length: 3000 }, (_, index) => ({ city: text + index }));
    const json = JSON.stringify(cities);
    const read = [json, new TextEncoder().encode(json)].map((data) => unmarshal(data, [Address]));
    const values = [...read, toPlain(fromPlain(cities, [Address]))];
    return values.map((value) => marshalToString(value, { flags: 0 }) === json);
  });
}

export async function mainJob(body: string): Promise<string> {
  const user = unmarshal(new TextEncoder().encode(body), User);
  const { readable, writable } = new TransformStream();
  const reading = new Decoder(readable).decode([User]);
  await new Encoder(writable).encodeArray([user]);
  return JSON.stringify({
    written: marshalToString(user),
    isInstance: user instanceof User && user.address instanceof Address,
    streamed: marshalToString((await reading)[0]),
    fetched: marshalToString(await readJson(jsonResponse(user), User)),
    relaxed: marshalToString(rjson.unmarshal(rjson.marshalIndent(user, '', ' '), User)),
    untyped: marshalToString(unmarshal('{"b":[1,"é"],"a":null}')),
    agreesWithNative: agreesWithNative(),
    hash: String(hash(user)),
    error: messageOf(() => unmarshal('{"address":{"city":1}}', User)),
    deep: messageOf(() => unmarshal('['.repeat(5000))).replace(/^.*: /, ''),
    ...JSON.parse(marshalToString(new Probe())),
  });
}
