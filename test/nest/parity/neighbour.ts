// The parity suite beside a second application, which has the same controllers, providers and classes, but other
// options. A scenario's `neighbour` replaces parts of that application.
import { Controller, Get, Injectable, Scope } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { Json } from 'classwire';
import { describe, expect, test } from 'vitest';
import { get } from './clients.js';
import { checkParity, close, launch } from './harness.js';
import { scenarios } from './scenarios.js';

const GROUPS = ['admin', 'neighbour'];

/** Each differs from the scenario's own in a way that shows more, or checks less. */
const otherOptions = ({ classTransformer, request } = {}) => ({
  classTransformer: classTransformer === false,
  request: { groups: GROUPS, validation: false, caseSensitive: request?.caseSensitive === false },
  response: { groups: GROUPS },
});

class Sign {
  @Json({ groups: ['neighbour'] }) isNeighbour: boolean = true;
}

@Controller('neighbour/sign')
class Signs {
  @Get() sign() {
    return new Sign();
  }
}

async function launchNeighbour(parts, platform) {
  const { controllers = [], ...shared } = { ...parts, ...parts.neighbour };
  const own = { controllers: [Signs, ...controllers], options: otherOptions(parts.options) };
  // It serves HTTP in any case, so that it can be asked for its sign.
  const tcp = shared.tcp === 'alone' ? 'inheriting' : shared.tcp;
  return launch({ ...shared, ...own, tcp }, { isStock: false, platform, logger: false });
}

async function expectToServe(neighbour) {
  expect((await get('neighbour/sign')(neighbour)).body, "the neighbour's options").toEqual({ isNeighbour: true });
}

function expectScope({ app }, { controllers = [] }, scope) {
  for (const controller of controllers) expect(app.get(ModuleRef).introspect(controller).scope).toBe(scope);
}

const besideNeighbour =
  ({ starts, closes, scope }) =>
  async (parts, { serve, isStock, platform }) => {
    if (scope === Scope.REQUEST) for (const controller of parts.controllers ?? []) Injectable({ scope })(controller);
    // Stock Nest sets the standard alone, and a start that is refused would be refused for the neighbour too.
    if (isStock || parts.refuses) return serve(parts);
    let neighbour = starts === 'first' ? await launchNeighbour(parts, platform) : undefined;
    try {
      return await serve(parts, async (started) => {
        neighbour ??= await launchNeighbour(parts, platform);
        for (const each of [started, neighbour]) expectScope(each, parts, scope);
        await expectToServe(neighbour);
        if (closes === 'last') return;
        await close(neighbour);
        expect(neighbour.app.getHttpServer().listening).toBe(false);
        neighbour = undefined;
      });
    } finally {
      if (neighbour) await close(neighbour);
    }
  };

/**
 * `scope` is that of the controllers. Each arrangement has a file and one platform, since every start inspects all
 * classes that the process has declared, and so takes longer than the one before.
 */
export function describeBesideNeighbour(platform, arrangement) {
  const { starts, closes, scope } = arrangement;
  const neighbour = `an application that starts ${starts} and closes ${closes}`;
  describe(`parity on ${platform} with ${Scope[scope]} scope, beside ${neighbour}`, () => {
    test.each(scenarios)('%s', (_, scenario) => checkParity(scenario, platform, besideNeighbour(arrangement)));
  });
}
