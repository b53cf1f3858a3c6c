// Calls to an application on loopback. Each gives the status, where its transport has one, and the body.

import { once } from 'node:events';
import { createServer } from 'node:net';
import { fileURLToPath } from 'node:url';
import { ClientGrpcProxy, ClientTCP } from '@nestjs/microservices';
import { lastValueFrom } from 'rxjs';
import { WebSocket } from 'ws';

export const HOST = '127.0.0.1';

export async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

async function request({ port }, path, init?) {
  const response = await fetch(`http://${HOST}:${port}/${path}`, init);
  const text = await response.text();
  const isJson = /\/json/.test(response.headers.get('content-type')) && text !== '';
  return { status: response.status, body: isJson ? JSON.parse(text) : text };
}

const sending =
  (method) =>
  (path, body, type = 'application/json') =>
  (ports) =>
    request(ports, path, {
      method,
      headers: { 'content-type': type },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });

export const get = (path, headers?) => (ports) => request(ports, path, { headers });
export const post = sending('POST');
export const patch = sending('PATCH');

/** The data of each server-sent event, of a stream that ends. */
export const events = (path) => async (ports) => {
  const { status, body } = await request(ports, path);
  return {
    status,
    body:
      String(body)
        .match(/(?<=^data: ).*/gm)
        ?.map((data) => JSON.parse(data)) ?? body,
  };
};

export const graphql = (query) => async (ports) => {
  const { data, errors } = (await post('graphql', { query })(ports)).body;
  return {
    body: errors ? errors.map(({ message, extensions }) => extensions.originalError?.message ?? message) : data,
  };
};

export const tcp =
  (pattern, data = {}) =>
  async ({ tcpPort }) => {
    const client = new ClientTCP({ host: HOST, port: tcpPort });
    try {
      return { body: await lastValueFrom(client.send(pattern, data)) };
    } catch (error) {
      return { status: 'error', body: error };
    } finally {
      await client.close();
    }
  };

export const ws =
  (event, data = {}) =>
  async ({ port }) => {
    const socket = new WebSocket(`ws://${HOST}:${port}`);
    await once(socket, 'open');
    socket.send(JSON.stringify({ event, data }));
    const [reply] = await once(socket, 'message');
    socket.terminate();
    return { body: JSON.parse(reply) };
  };

export const PROTO = { package: 'people', protoPath: fileURLToPath(new URL('people.proto', import.meta.url)) };

export const grpc =
  (data) =>
  async ({ tcpPort }) => {
    const client = new ClientGrpcProxy({
      ...PROTO,
      url: `${HOST}:${tcpPort}`,
      channelOptions: { 'grpc.enable_http_proxy': 0 },
    });
    try {
      return { body: await lastValueFrom(client.getService('People').rename(data)) };
    } finally {
      client.close();
    }
  };
