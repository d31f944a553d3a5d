/**
 * A key of the init under which `cache()` says how often it has been invalidated by hand. A `dedupe()` after it then
 * does not join a new read to one from before.
 */
export const EPOCH = /* @__PURE__ */ Symbol.for('valve-fetch.epoch');
