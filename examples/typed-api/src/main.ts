// Starts the server on loopback, calls it with the client, and stops.
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { serve } from '@hono/node-server';
import { Client } from './client.js';
import { app } from './server.js';

const server = serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0 });
await once(server, 'listening');
const client = new Client(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);

try {
  const page = await client.list(10);
  const [{ taskId }] = page.items;
  console.log('A page:', page);
  console.log('After a PATCH of one key:', await client.change(taskId, { dueAt: null }));
  const task = await client.record(taskId, { kind: 'rescheduled', newDate: new Date('2026-04-01') });
  console.log('A tagged union:', task.history);
  await client.list(1000).catch((error: Error): void => console.log('A bad query:', error.message));
  const response = await fetch(`${client.origin}/tasks/${taskId}`, { method: 'PATCH', body: '{"due_at":"soon"}' });
  console.log('A bad body:', response.status, await response.text());
} finally {
  server.close();
}
