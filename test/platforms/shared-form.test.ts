// Drives examples/shared-form as its user would, with the packed package.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { beforeAll, describe, expect, inject, onTestFinished, test } from 'vitest';
import { listen } from '../support/loopback.js';
import { run } from '../support/shell.js';
import { installBeside } from '../support/tarball.js';
import { newPage } from './chromium.js';

const FOLDER = 'examples/shared-form';
const PASSWORD = 'correct horse battery';
const FIELDS = { display_name: 'Ada', email_address: 'ada@example.com', password: PASSWORD };
const STORED = { id: 1, display_name: 'Ada', email_address: 'ada@example.com', wants_news: false };

beforeAll(() => {
  installBeside(FOLDER, inject('tarball'));
  run('npm', ['run', 'build'], FOLDER);
});

async function startServer() {
  const env = { ...process.env, PORT: '0' };
  const server = spawn(process.execPath, ['build/server/main.js'], {
    cwd: FOLDER,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void server.kill());
  const [line] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
  expect(String(line)).toMatch(/^Open http:\/\/127\.0\.0\.1:\d+\n$/);
  return String(line).slice('Open '.length).trim();
}

/** Chromium does not show a test the files in a request, so the bodies are taken from between the two sides. */
async function record(origin) {
  const exchanges = [];
  const proxy = createServer(async (incoming, outgoing) => {
    const { method, url, headers } = incoming;
    const sent = await buffer(incoming);
    const [reply] = await once(request(origin + url, { method, headers, agent: false }).end(sent), 'response');
    const received = await buffer(reply);
    const status = reply.statusCode;
    if (method !== 'GET')
      exchanges.push({ line: `${method} ${url}`, type: headers['content-type'], sent, status, received });
    outgoing.writeHead(status, reply.headers).end(received);
  });
  return { exchanges, address: `http://127.0.0.1:${await listen(proxy)}` };
}

async function open(locale = 'de-DE') {
  const origin = await startServer();
  const { exchanges, address } = await record(origin);
  const page = await newPage({ locale });
  page.setDefaultTimeout(20_000);
  const crashes = [];
  page.on('pageerror', (error) => crashes.push(error));
  onTestFinished(() => expect(crashes).toEqual([]));
  await page.goto(address);
  return { origin, page, exchanges };
}

const post = (origin, fields) => fetch(`${origin}/members`, { method: 'POST', body: new URLSearchParams(fields) });
const patch = (origin, body, id = 1) => fetch(`${origin}/members/${id}`, { method: 'PATCH', body });
const formIn = ({ sent, type }) => new Response(sent, { headers: { 'content-type': type } }).formData();
const submit = (page) => page.click('[type=submit]');

async function fill(page, address = 'ada@example.com') {
  await page.getByLabel('Name').fill(' Ada ');
  await page.getByLabel('E-Mail-Adresse').fill(address);
  await page.getByLabel('Passwort').fill(PASSWORD);
}

async function signUp(page) {
  await fill(page);
  await submit(page);
  await page.getByText('Dein Profil').waitFor();
}

/** The message that describes each invalid input, by its label. */
function expectErrors(page, expected) {
  const describeAll = (inputs) =>
    inputs.map((input) => [
      input.labels[0].textContent,
      document.getElementById(input.getAttribute('aria-describedby')).textContent,
    ]);
  const errors = async () => Object.fromEntries(await page.$$eval('[aria-invalid=true]', describeAll));
  return expect.poll(errors, { timeout: 20_000 }).toEqual(expected);
}

describe('the page', () => {
  test("shows the resolver's errors at their fields, in the reader's language, and sends nothing", async () => {
    const { page, exchanges } = await open();
    await page.getByLabel('Foto').setInputFiles({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('a') });
    await submit(page);
    await expectErrors(page, {
      Name: 'Gib mindestens 2 Zeichen ein.',
      'E-Mail-Adresse': 'Das ist keine E-Mail-Adresse.',
      Passwort: 'Gib mindestens 8 Zeichen ein.',
      'Foto (freiwillig)': 'Wähle ein PNG oder JPEG mit höchstens 1 MB.',
    });
    await page.getByLabel('Foto').setInputFiles([]);
    await fill(page);
    await expectErrors(page, {});

    await Promise.all([page.waitForURL(/lang=en/), page.getByText('English').click()]);
    await submit(page);
    await expectErrors(page, {
      Name: 'Use at least 2 characters.',
      'E-mail address': 'This is not an e-mail address.',
      Password: 'Use at least 8 characters.',
    });
    expect(exchanges).toEqual([]);
  });

  test("shows the server's async check at its field, and then signs up with no photo", async () => {
    const { origin, page, exchanges } = await open();
    await post(origin, FIELDS);
    await fill(page, 'ADA@example.com');
    await submit(page);
    const message = 'Für diese Adresse gibt es schon ein Konto.';
    await expectErrors(page, { 'E-Mail-Adresse': message });
    expect([exchanges[0].status, JSON.parse(exchanges[0].received)]).toEqual([
      400,
      [{ key: 'email_address', message }],
    ]);

    await fill(page, 'free@example.com');
    await submit(page);
    await page.getByText('Mitgliedsnummer 2').waitFor();
    const email_address = 'free@example.com';
    expect(exchanges[1].type).toMatch(/^application\/x-www-form-urlencoded/);
    expect(Object.fromEntries(await formIn(exchanges[1]))).toEqual({ ...FIELDS, email_address, wants_news: 'false' });
    expect(JSON.parse(exchanges[1].received)).toEqual({ ...STORED, id: 2, email_address });
  });

  test('sends a photo, a checkbox and a password, and gets back an id and no password', async () => {
    const { origin, page, exchanges } = await open();
    const png = await page.screenshot({ clip: { x: 0, y: 0, width: 40, height: 30 } });
    await page.getByLabel('Foto').setInputFiles({ name: 'ada.png', mimeType: 'image/png', buffer: png });
    await page.getByLabel('Newsletter').check();
    await signUp(page);

    expect(exchanges).toMatchObject([
      { line: 'POST /members', type: expect.stringMatching(/^multipart/), status: 201 },
    ]);
    const { photo, ...fields } = Object.fromEntries(await formIn(exchanges[0]));
    expect(fields).toEqual({ ...FIELDS, wants_news: 'true' });
    expect([photo.name, photo.type, Buffer.from(await photo.arrayBuffer())]).toEqual(['ada.png', 'image/png', png]);
    expect(JSON.parse(exchanges[0].received)).toEqual({ ...STORED, wants_news: true, photo_url: '/members/1/photo' });

    expect(await page.textContent('header p')).toBe('Mitgliedsnummer 1');
    expect(await page.getByLabel('Newsletter').isChecked()).toBe(true);
    expect(await page.$eval('img', (image) => image.decode().then(() => image.naturalWidth))).toBe(40);
    expect(Buffer.from(await (await fetch(`${origin}/members/1/photo`)).arrayBuffer())).toEqual(png);
  });

  test('sends each edit as a merge patch of what has changed', async () => {
    const { origin, page, exchanges } = await open();
    const save = async () => {
      await Promise.all([page.waitForResponse(/members\/1$/), submit(page)]);
      const { line, type, sent, status, received } = exchanges.at(-1);
      expect([line, type]).toEqual(['PATCH /members/1', 'application/merge-patch+json']);
      return [String(sent), status, JSON.parse(received)];
    };
    await page.getByLabel('Newsletter').check();
    await signUp(page);

    await page.getByLabel('Newsletter').uncheck();
    expect(await save()).toEqual(['{"wants_news":false}', 200, STORED]);
    await page.getByText('Gespeichert.').waitFor();
    await page.getByLabel('Name').fill('Ada L.');
    await page.getByText('Gespeichert.').waitFor({ state: 'detached' });
    expect(await save()).toEqual(['{"display_name":"Ada L."}', 200, { ...STORED, display_name: 'Ada L.' }]);
    await page.getByText('Gespeichert.').waitFor();

    await post(origin, { ...FIELDS, email_address: 'other@example.com' });
    await page.getByLabel('E-Mail-Adresse').fill('other@example.com');
    expect((await save()).slice(0, 2)).toEqual(['{"email_address":"other@example.com"}', 400]);
    await expectErrors(page, { 'E-Mail-Adresse': 'Für diese Adresse gibt es schon ein Konto.' });
  });

  test('says so when the server cannot be reached', async () => {
    const { page } = await open();
    await page.context().setOffline(true);
    await fill(page);
    await submit(page);
    expect(await page.getByRole('alert').textContent()).toBe('Das hat nicht geklappt. Bitte versuche es noch einmal.');
  });
});

describe('the server', () => {
  test("reads a plain form's checkbox, lets no client set the id, and returns no password", async () => {
    const origin = await startServer();
    const created = await post(origin, { ...FIELDS, id: '7', photo_url: '/other', wants_news: 'on' });
    expect(await created.json()).toEqual({ ...STORED, wants_news: true });
    const changes = { id: 7, password: 'another password', email_address: 'ada@example.com' };
    expect(await (await patch(origin, JSON.stringify(changes))).json()).toEqual({ ...STORED, wants_news: true });
  });

  test('lets null in a patch remove the photo', async () => {
    const origin = await startServer();
    const body = new FormData();
    for (const [key, value] of Object.entries(FIELDS)) body.append(key, value);
    body.append('photo', new File(['png'], 'ada.png', { type: 'image/png' }));
    await fetch(`${origin}/members`, { method: 'POST', body });
    expect(await (await patch(origin, '{}')).json()).toEqual({ ...STORED, photo_url: '/members/1/photo' });
    expect(await (await patch(origin, '{"photo":null}')).json()).toEqual(STORED);
    expect((await fetch(`${origin}/members/1/photo`)).status).toBe(404);
  });

  test('refuses bad input, and keeps what it has', async () => {
    const origin = await startServer();
    await post(origin, FIELDS);
    const keysIn = async (response) => [response.status, (await response.json()).map(({ key }) => key)];
    const other = { ...FIELDS, email_address: 'other@example.com' };
    expect(await keysIn(await post(origin, {}))).toEqual([400, ['display_name', 'email_address', 'password']]);
    expect(await keysIn(await post(origin, { ...other, photo: 'text' }))).toEqual([400, ['photo']]);
    expect(await (await post(origin, { ...other, password: 'hunter2' })).json()).toEqual([
      { key: 'password', message: 'Use at least 8 characters.' },
    ]);
    expect((await fetch(`${origin}/members`, { method: 'POST', body: '{}' })).status).toBe(400);
    expect((await post(origin, { ...other, display_name: 'a'.repeat(2_000_000) })).status).toBe(413);

    const bad = [
      '',
      '{',
      '[]',
      'null',
      '{"display_name":"A"}',
      '{"display_name":null}',
      '{"password":null}',
      '{"photo":"a"}',
      '{"photo":{}}',
    ];
    for (const body of bad) expect([body, (await patch(origin, body)).status]).toEqual([body, 400]);
    expect((await patch(origin, JSON.stringify({ display_name: 'a'.repeat(20_000) }))).status).toBe(413);
    expect((await patch(origin, '{}', 2)).status).toBe(404);
    expect(await (await patch(origin, '{}')).json()).toEqual(STORED);
  });
});
