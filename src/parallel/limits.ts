/** The most open bars of others that one process keeps track of. */
export const MAX_BARS = 10_000;
