import Sequencer from "@jest/test-sequencer";

/** The suites that install or bundle take minutes, so they start first, and the rest run beside them. */
export default class extends Sequencer {
  async sort(tests) {
    const rankOf = ({ path }) => (/test[\\/]package/.test(path) ? 0 : /test[\\/]demo/.test(path) ? 1 : 2);
    return (await super.sort(tests)).sort((a, b) => rankOf(a) - rankOf(b));
  }
}
