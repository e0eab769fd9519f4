package dev.jeton.state.rules;

/** Where a fact comes from. Only a copied one can be older than the denials that this partition still has. */
public enum Source {
    /** From a command that this partition has just decided. */
    DECIDED_HERE,

    /** From the mirror, or from a repair. It may be late, or a duplicate. */
    COPIED
}
