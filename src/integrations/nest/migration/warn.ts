import { Logger } from '@nestjs/common';

const told = new Set<string>();

/** Each application that starts says all that it finds. */
export function warn(problems: readonly string[]): void {
  for (const problem of new Set(problems)) {
    told.add(problem);
    new Logger('JsonModule').warn(problem);
  }
}

/** For what only shows once the application runs. */
export function warnOnce(problems: readonly string[]): void {
  warn(problems.filter((problem: string): boolean => !told.has(problem)));
}
