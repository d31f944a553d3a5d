function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** A number from 0 up to 1 that depends on the keys alone, so that every client meets the same luck. */
export function luck(...keys: number[]): number {
  return (keys.reduce((hash, key) => scramble(hash + key + 0x9e3779b9), 0) >>> 0) / 2 ** 32;
}

/** A seeded series of draws. Series for different purposes have nothing in common. */
export class Dice {
  readonly #key: number;
  #thrown = 0;

  constructor(seed: number, purpose: string) {
    this.#key = luck(seed, ...Buffer.from(purpose)) * 2 ** 32;
  }

  next(): number {
    return luck(this.#key, this.#thrown++);
  }

  chance(share: number): boolean {
    return this.next() < share;
  }

  /** To three digits, so that a world reads as it is played. */
  between(low: number, high: number): number {
    return +(low + (high - low) * this.next()).toPrecision(3);
  }

  /** Evenly over the orders of magnitude: from 2 to 20 is as likely as from 20 to 200. */
  scaled(low: number, high: number): number {
    return +(low * (high / low) ** this.next()).toPrecision(3);
  }

  count(low: number, high: number): number {
    return Math.round(this.scaled(low, high));
  }

  pick<const Choice>(choices: readonly Choice[]): Choice {
    return choices[Math.floor(this.next() * choices.length)]!;
  }
}
