// The parser needs a file on disk. Each case is linted in place of this text.
export {};
