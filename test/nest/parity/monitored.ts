// The parity suite under a tool that wraps the handlers. The tool must have started before this file loads Nest.
import { Controller, Get, UseGuards } from '@nestjs/common';
import { beforeAll, describe, expect, test } from 'vitest';
import { get } from './clients.js';
import { checkParity, close, launch } from './harness.js';
import { PLATFORMS, scenarios } from './scenarios.js';

/** What Nest takes for the handler of one request, and the method that was written. */
async function observeHandler(imports, platform) {
  let seen: unknown;
  const witness = {
    canActivate(context) {
      seen = context.getHandler();
      return true;
    },
  };
  @Controller()
  class Routes {
    @Get() @UseGuards(witness) observed() {}
  }
  const started = await launch({ imports, controllers: [Routes] }, { isStock: true, platform, logger: false });
  await get('')(started).finally(() => close(started));
  return { seen, written: Routes.prototype.observed };
}

/** `tracedHandlers` gives the names of the handlers for which the tool has a span, and forgets them. */
export function describeMonitored(tool, { imports = [], tracedHandlers }) {
  const monitored = (parts, { serve }) => serve({ ...parts, imports: [...imports, ...(parts.imports ?? [])] });

  describe.each(PLATFORMS)(`parity under ${tool} on %s`, (platform) => {
    // In a hook, so that no scenario can pass without the tool, even when it is run by name.
    beforeAll(async () => {
      await tracedHandlers();
      const { seen, written } = await observeHandler(imports, platform);
      expect(seen).toBeTypeOf('function');
      expect(seen, `${tool} wraps the handler`).not.toBe(written);
      expect(await tracedHandlers()).toEqual(['observed']);
    });

    test.each(scenarios)('%s', (_, scenario) => checkParity(scenario, platform, monitored));
  });
}
