// The instrumentation supports no later Nest than 11.
import { createRequire } from 'node:module';
import { NestInstrumentation } from '@opentelemetry/instrumentation-nestjs-core';
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';

const exporter = new InMemorySpanExporter();
const provider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
new NestInstrumentation().setTracerProvider(provider);
// It hooks `require`, so Nest is loaded that way, as in an application that is compiled to CommonJS.
createRequire(import.meta.url)('@nestjs/core');

async function tracedHandlers() {
  await provider.forceFlush();
  const spans = exporter.getFinishedSpans().filter(({ attributes }) => attributes['nestjs.type'] === 'handler');
  exporter.reset();
  return spans.map(({ name }) => name);
}

const { describeMonitored } = await import('../build/parity/monitored.js');
describeMonitored('OpenTelemetry', { tracedHandlers });
