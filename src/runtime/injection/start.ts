import type { Container } from './container.js';

/** The making of an API's eager providers, at once or when it is first needed. */
export class Start {
  /** What requests must wait for, until it has succeeded. */
  #waiting: Promise<void> | undefined;
  #begun = false;

  constructor(
    private readonly container: Container,
    private readonly lazy: boolean,
  ) {
    if (!lazy) this.#begin();
  }

  /** Begins if need be. Gives `undefined` once all is made. */
  pending(): Promise<void> | undefined {
    try {
      if (!this.#begun) this.#begin();
    } catch (error) {
      return Promise.reject(error);
    }
    return this.#waiting;
  }

  /** Waits for a start that is under way, however it ends. */
  async settled(): Promise<void> {
    await this.#waiting?.catch(() => {});
  }

  #begin(): void {
    this.#waiting = this.container.start()?.then(() => void (this.#waiting = undefined));
    this.#begun = true;
    // No process ends with a late start that fails, so the next request tries again.
    this.#waiting?.catch(() => void (this.#begun = !this.lazy));
  }
}
