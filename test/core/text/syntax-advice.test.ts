// What a syntax error advises, in every reader and wherever a stream is cut.
import * as json from 'classwire';
import * as rjson from 'classwire/rjson';
import { describe, expect, test } from 'vitest';
import { box, collect, everyCut, failure, thrown } from '../../support/helpers.js';

const Box = box(json.t.any);

function readersOf(entry, source) {
  const walk = /^[^[]*\{/.test(source.replace(/\p{Cc}\[[\d;]*m/gu, '')) ? 'entries' : 'items';
  const decodeAll = async (decoder) => {
    while (await decoder.more()) await decoder.decode();
  };
  return [
    () => entry.unmarshal(source),
    () => entry.unmarshal(Buffer.from(source, 'utf16le'), Box),
    () => entry.compact(source),
    () => entry.indent(source, '', ' '),
    () => entry.htmlEscape(source),
    ...(entry === rjson
      ? [() => rjson.toJson(source)]
      : [() => json.unmarshalInto(source, new Box()), () => json.readJson(new Response(source), Box)]),
    ...[...everyCut(Buffer.from(source))].flatMap((chunks) => [
      () => collect(new entry.Decoder(chunks).values()),
      () => decodeAll(new entry.Decoder(chunks)),
      ...(/^[^"]*[[{]/.test(source) ? [() => collect(new entry.Decoder(chunks)[walk]())] : []),
    ]),
  ];
}

async function messagesOf(entry, ...sources) {
  const messages = new Set();
  for (const read of sources.flatMap((source) => readersOf(entry, source))) {
    const error = await failure(read);
    expect(error).toBeInstanceOf(json.JsonSyntaxError);
    messages.add(error.message);
  }
  return [...messages];
}

const inEachPlace = (value) => [value, `[1, ${value}]`, `{"v":${value}\n}`, `{"v":[{"w": ${value}, "x":1}]}`];

describe.each([
  ['JSON', json],
  ['rjson', rjson],
])('%s', (_, entry) => {
  test.each([
    ['+1', /no plus sign/],
    ['+.5', /no plus sign/],
    ['.5', /digit before its point/],
    ['-.5', /digit before its point/],
    ['5.', /digit after its point/],
    ['5.e3', /digit after its point/],
    ['0x10', /hexadecimal/],
    ['-0XFF', /hexadecimal/],
    ['0o7', /octal number/],
    ['0b1', /binary/],
    ['01', /leading zeros/],
    ['-007.5', /leading zeros/],
    ['1_000', /digit separators/],
    ['0.000_1', /digit separators/],
    ['1n', /BigInt/],
    ['NaN', /no such value/],
    ['Infinity', /no such value/],
    ['-Infinity', /no such value/],
    ['+Infinity', /no such value/],
    ['undefined', /no such value/],
    ['"a\\\nb"', /line continuation/],
    ['"a\\\r\nb"', /line continuation/],
    ['"a\\ \nb"', /line continuation/],
    ['"\\x41"', /no \\x escape/],
    ['"\\0"', /no octal escape/],
    ['"a\\vb"', /no \\v escape/],
    ['"\\u{1F600}"', /no \\u\{…\} escape/],
  ])('names the JavaScript in %j', async (value, advice) => {
    for (const message of await messagesOf(entry, ...inEachPlace(value))) {
      expect(message).toMatch(advice);
      expect(message).not.toMatch(/Windows|classwire\/rjson/);
      expect(message.includes('rjson is not JSON5')).toBe(entry === rjson);
    }
  });

  test.each([
    ['"C:\\videos"', /Windows path/],
    ['"D:\\x64"', /Windows path/],
    ['"c:\\\\a\\2026"', /Windows path/],
    ['"a\\.b"', /Remove the backslash/],
    ['"a\\]"', /Remove the backslash/],
    ['"Step 5.\n"', /line break as \\n/],
    ['"a\\\\\n"', /line break as \\n/],
    ['"a\n```"', /line break as \\n/],
    ['1.2.3', /not a number.*quotes/],
    ['2026-01-02', /not a number.*quotes/],
    ['10px', /not a number.*quotes/],
    ['#fff', /quotes if it is a string/],
  ])('does not take %j for something else', async (value, advice) => {
    for (const message of await messagesOf(entry, ...inEachPlace(value))) expect(message).toMatch(advice);
  });

  test.each(['# note\n{}', '{\n  # it\'s a "note\n  "v": 1}', '{"v": 1 # note\n}', '[1, #note\n2]', '[] # note'])(
    'names the comment in %j',
    async (source) => {
      for (const message of await messagesOf(entry, source)) {
        expect(message).toMatch(entry === rjson ? /starts with \/\/.*not with #\. rjson is not JSON5/ : /no comments/);
        expect(message).not.toContain('classwire/rjson');
      }
    },
  );

  test.each([
    ['{"v":[1,2}', "The '[' at line 1, column 6 is still open. Close it with ']'."],
    ['[\n {"é":"[", "b":[]]', "The '{' at line 2, column 2 is still open. Close it with '}'."],
    ['\n [[1],{},2}', "The '[' at line 2, column 2 is still open. Close it with ']'."],
    ['[1,}', "The '[' at line 1, column 1 is still open. Close it with ']'."],
    ['[}', "The '[' at line 1, column 1 is still open. Close it with ']'."],
    [' {"v":1,]', "The '{' at line 1, column 2 is still open. Close it with '}'."],
    ['{"v":1\n]', "The '{' at line 1, column 1 is still open. Close it with '}'."],
    ['{"v":1}}', 'No bracket is open here.'],
    ['[1]\n]', 'No bracket is open here.'],
  ])('names the open bracket in %j', async (source, advice) => {
    for (const message of await messagesOf(entry, source)) expect(message).toContain(advice);
  });

  test('names the open bracket on the way out of a walk', async () => {
    for (const chunks of everyCut('{"a":\n {"e":{},"b":[1]]}')) {
      const { message } = await failure(() => collect(new entry.Decoder(chunks).items(undefined, ['a', 'b'])));
      expect(message).toContain("The '{' at line 2, column 2 is still open.");
    }
  });

  test.each([
    '```json\n{"v":1}\n```',
    '\ufeff\r\n```\r\n[1]\r\n```\r\n',
    '~~~json\n[1]\n~~~',
    '{"v":1}\n```',
    '[1]```',
    '{"v":1\n```',
    '{"v":1,\n```\n```json\n"w":2}',
    '[1,\n```\n2]',
    '`{"v":1}`',
    'json\n{"v":1}',
  ])('names the Markdown in %j', async (source) => {
    for (const message of await messagesOf(entry, source)) expect(message).toContain('Markdown code fence');
  });

  test('names a fence that comes after some sentences', async () => {
    const source = 'Here is the list.\n\n```json\n[1]\n```';
    for (const read of [() => entry.unmarshal(source), () => collect(new entry.Decoder(source).items())])
      expect((await failure(read)).message).toContain('Markdown code fence');
  });

  test('tells a template string from Markdown', async () => {
    for (const message of await messagesOf(entry, '{"v":`a`}')) expect(message).toContain('Backticks do not make');
  });

  test.each([
    '\x1b[1;39m{\n  \x1b[0m\x1b[34;1m"v"\x1b[0m: 1}',
    '{"v":1}\x1b[0m\n',
    '{\x1b[34m"v"\x1b[0m:1}',
    '{"v"\x1b[0m:1}',
    '[\x1b[33m1\x1b[39m]',
    '[1\x1b[39m]',
    '["\x1b[32ma"]',
    '\x9b32m[1]',
  ])('names the colour codes in %j', async (source) => {
    for (const message of await messagesOf(entry, source)) expect(message).toContain('terminal colour code');
  });

  test('says nothing of the spelling of a secret', () => {
    const { message } = thrown(() => entry.unmarshal('{"v":0x10}', box(Number, { writeOnly: true })));
    expect(message).toContain('withheld');
    expect(message).not.toContain('hexadecimal');
  });
});

test.each([
  ['{a:[1,2}', "The '[' at line 1, column 4 is still open"],
  ["{a: ['[', /* [ */ {b: 1]}", "The '{' at line 1, column 19 is still open"],
  ["{a: 'b\\\nc'}", 'line continuation'],
  ['{a = 1}', 'no equals sign'],
  ['{01: 1}', 'A key without quotes starts with a letter'],
])('rjson explains %j', async (source, advice) => {
  for (const message of await messagesOf(rjson, source)) expect(message).toContain(advice);
});

test.each([
  ['"it\\\'s"', true],
  ['{"a":1, b: 2}', true],
  ['["a", http://b]', false],
  ['[1, a: 2]', false],
  ['{"a":1,]', false],
  ['{1: 2}', false],
  ['[,]', false],
  ['{a:[1,2}', false],
  ['{a: +1}', false],
  ['{a: 0x10}', false],
  ['[1, 01,]', false],
  ["{'a': .5}", false],
  ["{a: 'b\\\nc'}", false],
  ['// c\n[NaN]', false],
  ['{a: 1 # c\n}', false],
  ['\ufeff// it\'s [\r\n{größe: [-1.5e3, \'"#}\', "\\u00e9\\\\", /* 0x1 */ null,], $b-2 : {}}', true],
])('the error in %j points to rjson only if rjson takes it', (source, isRelaxed) => {
  expect(rjson.valid(source)).toBe(isRelaxed);
  expect(thrown(() => json.unmarshal(source)).message.includes('classwire/rjson')).toBe(isRelaxed);
});
