// A pipe cannot see the other pipes of its parameter, and a message's pipes are not known before it arrives. So a
// handler gets one pipe of classwire's, which is handed the whole list where Nest would run it.
import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { PipesConsumer } from '@nestjs/core/pipes/pipes-consumer.js';
import { once } from '../../../registry/support/memo.js';
import { expectInternal, expectMethods, internalChanged } from './expect.js';

const NAME = "Nest's PipesConsumer.applyPipes";

export interface Chain {
  readonly value: unknown;
  readonly metadata: ArgumentMetadata;
  /** The application's pipes: the global ones, and those of the class and the handler. */
  readonly before: readonly PipeTransform[];
  /** Those of the parameter. */
  readonly after: readonly PipeTransform[];
}

export class Conductor implements PipeTransform {
  /** Gives the argument, or a promise of it. */
  readonly run: (chain: Chain) => unknown;

  constructor(run: Conductor['run']) {
    this.run = run;
  }

  transform(): never {
    throw internalChanged(NAME);
  }
}

function isConductor(pipe: PipeTransform): pipe is Conductor {
  return pipe instanceof Conductor;
}

export const conductPipes = once((): void => {
  const consumer = PipesConsumer.prototype;
  expectMethods("Nest's PipesConsumer", consumer, ['apply', 'applyPipes']);
  const { applyPipes } = consumer;
  consumer.applyPipes = function (value: unknown, metadata: ArgumentMetadata, pipes: PipeTransform[]): unknown {
    const index = pipes.findIndex(isConductor);
    if (index < 0) return applyPipes.call(this, value, metadata, pipes);
    return (pipes[index] as Conductor).run({
      value,
      metadata,
      before: pipes.slice(0, index),
      after: pipes.slice(index + 1),
    });
  };

  let seen: Chain | undefined;
  const probe = new Conductor(async (chain: Chain): Promise<void> => {
    seen = chain;
  });
  new PipesConsumer().apply(1, { type: 3, data: 'key' }, [probe]).catch((): void => {});
  expectInternal(NAME, seen?.value === 1 && seen.metadata.type === 'body' && seen.metadata.data === 'key');
});
