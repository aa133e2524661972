const SIZE = 624;
const SHIFT = 397;

/** The Mersenne Twister MT19937, seeded and drawn from as Python's `random.Random` does. */
export class Twister {
  private readonly state = new Uint32Array(SIZE);
  private at = 0;

  constructor(seed: bigint) {
    const { state } = this;
    const key = [Number(BigInt.asUintN(32, seed))];
    for (let rest = seed >> 32n; rest > 0n; rest >>= 32n) key.push(Number(BigInt.asUintN(32, rest)));
    const spread = (index: number, factor: number): number =>
      Math.imul(this.word(index - 1) ^ (this.word(index - 1) >>> 30), factor);

    state[0] = 19650218;
    for (let index = 1; index < SIZE; index++) state[index] = spread(index, 1812433253) + index;
    let index = 1;
    const mix = (factor: number, added: number): void => {
      state[index] = (this.word(index) ^ spread(index, factor)) + added;
      if (++index < SIZE) return;
      state[0] = this.word(SIZE - 1);
      index = 1;
    };
    for (let turn = 0; turn < Math.max(SIZE, key.length); turn++)
      mix(1664525, (key[turn % key.length] as number) + (turn % key.length));
    for (let turn = 1; turn < SIZE; turn++) mix(1566083941, -index);
    state[0] = 0x80000000;
  }

  /** A whole number from 0 up to, and without, a positive `limit`. */
  below(limit: number): number {
    const width = limit.toString(2).length;
    for (;;) {
      const drawn = width <= 32 ? this.bits(width) : this.bits(32) + this.bits(width - 32) * 2 ** 32;
      if (drawn < limit) return drawn;
    }
  }

  private bits(width: number): number {
    const { at } = this;
    const joined = (this.word(at) & 0x80000000) | (this.word(at + 1) & 0x7fffffff);
    let drawn = this.word(at + SHIFT) ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    this.state[at] = drawn;
    this.at = (at + 1) % SIZE;
    drawn ^= drawn >>> 11;
    drawn ^= (drawn << 7) & 0x9d2c5680;
    drawn ^= (drawn << 15) & 0xefc60000;
    return (drawn ^ (drawn >>> 18)) >>> (32 - width);
  }

  private word(index: number): number {
    return this.state[index % SIZE] as number;
  }
}
