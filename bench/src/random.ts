/** A seeded source, so that every run and every contender sees the same data. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  /** From 0 up to 1, with all 53 bits of a double. */
  fraction(): number {
    return (this.#bits(26) * 2 ** 27 + this.#bits(27)) / 2 ** 53;
  }

  /** Both ends included. */
  int(min: number, max: number): number {
    return min + Math.floor(this.fraction() * (max - min + 1));
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.int(0, choices.length - 1)];
  }

  list<T>(min: number, max: number, make: (index: number) => T): T[] {
    const items: T[] = [];
    for (let index = 0, count = this.int(min, max); index < count; index++) items.push(make(index));
    return items;
  }

  shuffledInPlace<T>(items: T[]): T[] {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.int(0, last);
      [items[last], items[other]] = [items[other], items[last]];
    }
    return items;
  }

  date(): Date {
    return new Date(this.int(Date.UTC(2019, 0), Date.UTC(2027, 0)));
  }

  #bits(count: number): number {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) | 0;
    return this.#state >>> (32 - count);
  }
}
