package dev.jeton.state.rules;

/** Where a fact comes from, which says whether it can be older than what this partition has forgotten. */
enum Source {
    DECIDED_HERE,

    /** From the mirror, or from a repair. It may be late, or a duplicate. */
    COPIED
}
