package dev.jeton.state.rules;

import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.internal.GrantEntry;
import dev.jeton.schemas.internal.TokenEntry;
import java.util.List;

/**
 * What {@link Admission} has accepted of a fact or a restored entry, ready to be merged into the stores.
 *
 * @param fact gives the grant and the time
 * @param grant what the fact says about the grant, to be merged with the grant's entry
 * @param tokens what it says about each token that needs an entry, to be merged with that entry
 */
public record GrantUpdate(Event fact, GrantEntry grant, List<TokenEntry> tokens) {}
