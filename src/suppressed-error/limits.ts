// What keeps the report in a SuppressedError's `stack` short, whatever its causes are.

/** Of a chain of SuppressedErrors, this many of the latest errors are shown. */
export const MAX_LATEST_ERRORS = 8;
/** A chain that is longer than this is taken for a cycle. */
export const MAX_CHAIN_LENGTH = 1e6;
/** The causes of this many nested errors are shown, which ends a cycle or a large tree. */
export const MAX_OPENED_ERRORS = 15;
export const MAX_CAUSE_FRAMES = 3;
/** A cause's message, and each of its frames, is cut to this many characters. */
export const MAX_TEXT_LENGTH = 300;
