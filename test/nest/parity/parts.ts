// What many scenarios have in common.
import { ClassSerializerInterceptor, ValidationPipe } from '@nestjs/common';
import { APP_INTERCEPTOR } from '@nestjs/core';
import { expect } from 'vitest';

export const SERIALIZER = { provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor };

export const validating =
  (options = {}) =>
  (app) =>
    app.useGlobalPipes(new ValidationPipe({ transform: true, ...options }));

export const badRequest = (...messages) => ({
  status: 400,
  body: {
    statusCode: 400,
    error: 'Bad Request',
    message: messages.map((message) => (message instanceof RegExp ? expect.stringMatching(message) : message)),
  },
  got: [],
});

export const SERVER_ERROR = { status: 500, body: { statusCode: 500, message: 'Internal server error' } };
