import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { connect, createServer as createHttp2Server } from 'node:http2';
import { onTestFinished } from 'vitest';

export const ignore = () => {};

/** Unlike `once`, it neither rejects on an error nor listens for one. */
export const closing = (stream) => new Promise((resolve) => stream.once('close', resolve));

/** A promise, with the function that fulfils it. */
export function signal() {
  let resolve = ignore;
  const promise = new Promise((fulfil) => {
    resolve = fulfil;
  });
  return Object.assign(promise, { resolve });
}

/** Gives the port. The server and its connections end with the test. */
export async function listen(server) {
  const sockets = [];
  server.on('connection', (socket) => sockets.push(socket));
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.address().port;
}

/** Each starts a POST whose body stays open, and gives both of its ends. `middleware` gets the request first. */
export const EXCHANGES = {
  async 'HTTP/1.1'(middleware = undefined) {
    const server = createServer(middleware);
    const port = await listen(server);
    const headers = { 'accept-encoding': 'gzip' };
    const client = request({ host: '127.0.0.1', port, method: 'POST', agent: false, headers }).on('error', ignore);
    const status = new Promise((resolve) => client.on('response', (reply) => resolve(reply.resume().statusCode)));
    client.flushHeaders();
    const [req, res] = await once(server, 'request');
    return { client, req, res, status, leave: () => client.destroy() };
  },
  async 'HTTP/2'(middleware = undefined) {
    const server = createHttp2Server(middleware);
    const session = connect(`http://127.0.0.1:${await listen(server)}`).on('error', ignore);
    const client = session.request({ ':method': 'POST', 'accept-encoding': 'gzip' }).on('error', ignore);
    const status = new Promise((resolve) => client.on('response', (headers) => resolve(headers[':status'])));
    const [req, res] = await once(server, 'request');
    return { client, req, res, status, leave: () => session.destroy() };
  },
};
