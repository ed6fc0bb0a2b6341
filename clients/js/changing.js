/** Something whose state moves on by itself. It fires `change` after each step. */
export class Changing extends EventTarget {
  /**
   * Waits until a condition holds.
   * @param {() => unknown} holds
   * @param {AbortSignal} [patience] Ends the wait early.
   * @returns {Promise<void>}
   */
  async until(holds, patience) {
    patience?.addEventListener('abort', () => this.changed());
    while (!holds() && !patience?.aborted)
      await new Promise((resolve) => this.addEventListener('change', resolve, { once: true }));
  }

  /** @protected */
  changed() {
    this.dispatchEvent(new Event('change'));
  }
}
