// Takes each route that converts between bytes and text. It is loaded after the globals have been changed.
const { PassThrough } = require('node:stream');
const { Decoder, Encoder, marshalFast, marshalToString, toPlain, unmarshal } = require('classwire');
const rjson = require('classwire/rjson');
const { plainToInstance } = require('classwire/class-transformer');
const { Buffer } = require('node:buffer');

module.exports = async function job(values, brokenBytes) {
  const json = JSON.stringify(values);
  const bytes = new Uint8Array(Buffer.from(json));
  const pipe = new PassThrough();
  const [streamed] = await Promise.all([
    new Decoder(pipe).decode(),
    new Encoder(pipe, { flags: 0 }).encodeArray(values),
  ]);
  return {
    written: [Buffer.from(marshalFast(values)).toString(), marshalToString(values, { flags: 0 })],
    read: [
      unmarshal(json, [String]),
      unmarshal(bytes, [String]),
      unmarshal(bytes),
      rjson.unmarshal(bytes),
      toPlain(values, { flags: 0 }),
      plainToInstance(Object, { values, nested: {} }).values,
      streamed,
    ],
    base64: marshalToString(unmarshal('"AQL/"', Uint8Array)),
    replaced: unmarshal(Uint8Array.from(brokenBytes), undefined, { invalidUtf8: 'replace' }),
  };
};
