// For a server in a process of its own, whose first argument names the platform.
import type { INestApplication, Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';

export function createApp(root: Type): Promise<INestApplication> {
  const adapter = process.argv[2] === 'Express' ? new ExpressAdapter() : new FastifyAdapter();
  return NestFactory.create(root, adapter, { logger: false });
}

/** Tells the parent where the application listens, and on request how much CPU it has used. */
export async function serve(app: INestApplication): Promise<void> {
  await app.listen(0, '127.0.0.1');
  process.on('disconnect', (): never => process.exit());
  process.on('message', (): unknown => process.send?.(process.cpuUsage()));
  process.send?.(await app.getUrl());
}
