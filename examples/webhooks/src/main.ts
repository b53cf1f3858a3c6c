// Starts the receiver on loopback, sends it each line of payloads.jsonl, and compares the answers.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { createReceiver } from './receiver.js';

const server = createReceiver(console.log).listen(0, '127.0.0.1');
await once(server, 'listening');
const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

for (const body of readFileSync(new URL('../payloads.jsonl', import.meta.url), 'utf8')
  .trim()
  .split(/\r?\n/)) {
  const response = await fetch(url, { method: 'POST', body });
  const answer = await response.text();
  console.log(answer === body ? '  Written back unchanged.' : `${response.status} ${answer}`);
}
server.close();
