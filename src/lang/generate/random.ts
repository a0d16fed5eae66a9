/** Seeded random values (the sfc32 generator), so that `--seed` repeats a run. */
export class Random {
  private readonly state = Uint32Array.of(0x9e3779b9, 0x243f6a88, 0xb7e15162, 1);

  /** How many values have been drawn. */
  draws = 0;

  constructor(seed: string) {
    for (let index = 0; index < seed.length + 16; index++) {
      this.state[0] = (this.state[0] ?? 0) ^ (seed.charCodeAt(index) || 0);
      this.step();
    }
  }

  /** Goes on from where another stream stands. */
  follow(other: Random): this {
    this.state.set(other.state);
    this.draws = other.draws;
    return this;
  }

  private step(): number {
    const [a = 0, b = 0, c = 0, count = 0] = this.state;
    const result = (a + b + count) >>> 0;
    this.state.set([b ^ (b >>> 9), c + (c << 3), ((c << 21) | (c >>> 11)) + result, count + 1]);
    return result;
  }

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    this.draws++;
    return (this.step() * 2 ** 21 + (this.step() >>> 11)) / 2 ** 53;
  }

  between(min: number, max: number): number {
    return Math.min(max, min + Math.floor(this.fraction() * (max - min + 1)));
  }

  pick<T>(choices: ArrayLike<T>): T {
    const choice = choices[this.between(0, choices.length - 1)];
    if (choice === undefined) throw new RangeError("There is nothing to pick from.");
    return choice;
  }

  text(length: number, alphabet: string): string {
    return Array.from({ length }, () => this.pick(alphabet)).join("");
  }

  uuid(): string {
    const hex = (length: number): string => this.text(length, "0123456789abcdef");
    return `${hex(8)}-${hex(4)}-4${hex(3)}-${this.pick("89ab")}${hex(3)}-${hex(12)}`;
  }
}
