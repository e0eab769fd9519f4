/** Ends the tokens of clients and users that leave the configuration. */
@NullMarked
package dev.jeton.gateway.admin.roster;

import org.jspecify.annotations.NullMarked;
