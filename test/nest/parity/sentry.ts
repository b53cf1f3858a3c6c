// Sentry changes Nest's modules as they load, so this file imports them late.
import { types } from 'node:util';
import { beforeAll, expect } from 'vitest';

/** The caller's folder has the package. `loadSetup` imports `@sentry/nestjs/setup`. */
export async function describeUnderSentry(Sentry, loadSetup) {
  const handlers = [];
  const client = Sentry.init({
    // Without a DSN, Sentry instruments nothing. The transport drops all that would go there.
    dsn: 'http://key@127.0.0.1/1',
    transport: () => ({ send: async () => ({}), flush: async () => true }),
    spotlight: false,
    tracesSampleRate: 1,
  });
  client.on('spanEnd', (span) => {
    const { attributes, data = attributes } = Sentry.spanToJSON(span);
    if (data['nestjs.type'] === 'handler') handlers.push(data['nestjs.callback']);
  });

  const { Injectable } = await import('@nestjs/common');
  const { SentryModule } = await loadSetup();
  const { describeMonitored } = await import('./monitored.js');

  beforeAll(() => {
    @Injectable()
    class Pipe {
      transform() {}
    }
    expect(types.isProxy(Pipe.prototype.transform), 'Sentry wraps a pipe').toBe(true);
  });
  describeMonitored('Sentry', { imports: [SentryModule.forRoot()], tracedHandlers: () => handlers.splice(0) });
}
