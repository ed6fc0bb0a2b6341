// What a roll gets beyond its deadline, for the network.
const GRACE_MS = 10_000;
// A longer timer would fire at once.
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Notices a roll that stays open past its deadline. The server knows its result, and may be sitting on it. */
export class OverdueWatch {
  /** @type {Map<number, ReturnType<typeof setTimeout>>} */
  #timers = new Map();
  #onOverdue;

  /** @param {(number: number) => unknown} onOverdue */
  constructor(onOverdue) {
    this.#onOverdue = onOverdue;
  }

  /** @param {number[]} open All of the rolls that are open now. @param {number} deadlineSeconds */
  watch(open, deadlineSeconds) {
    for (const [number, timer] of this.#timers) {
      if (open.includes(number)) continue;
      clearTimeout(timer);
      this.#timers.delete(number);
    }
    const wait = Math.min(deadlineSeconds * 1000 + GRACE_MS, LONGEST_TIMER_MS);
    for (const number of open.filter((each) => !this.#timers.has(each))) {
      this.#timers.set(
        number,
        setTimeout(() => this.#onOverdue(number), wait),
      );
    }
  }
}
