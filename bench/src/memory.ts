import { GCProfiler } from 'node:v8';

export const MB = 1e6;

export function formatMegabytes(bytes: number): string {
  return `${Number((bytes / MB).toPrecision(3))} MB`;
}

export function peakResidentBytes(): number {
  return process.resourceUsage().maxRSS * 1024;
}

function bytesInUse(): number {
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** What one call allocates: what it leaves behind, and what was collected meanwhile. */
export function allocatedBytes(job: () => unknown): number {
  globalThis.gc?.();
  const profiler = new GCProfiler();
  profiler.start();
  let bytes = -bytesInUse();
  job();
  bytes += bytesInUse();
  for (const { beforeGC, afterGC } of profiler.stop().statistics) {
    bytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
  }
  return bytes;
}
