/**
 * The state machine of one partition, which runs each log record through rounds of deciding and applying.
 */
@NullMarked
package dev.jeton.state.ledger;

import org.jspecify.annotations.NullMarked;
