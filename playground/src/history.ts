const MOST_STEPS = 200;

/** Undo and redo of whole states, which are small. */
export class History<State> {
  #steps: string[];
  #at = 0;

  constructor(first: State) {
    this.#steps = [JSON.stringify(first)];
  }

  record(state: State): void {
    const text = JSON.stringify(state);
    if (text === this.#steps[this.#at]) return;
    this.#steps = [...this.#steps.slice(0, this.#at + 1), text].slice(-MOST_STEPS);
    this.#at = this.#steps.length - 1;
  }

  canGo(by: 1 | -1): boolean {
    return this.#at + by in this.#steps;
  }

  go(by: 1 | -1): State {
    if (this.canGo(by)) this.#at += by;
    return JSON.parse(this.#steps[this.#at]);
  }
}
