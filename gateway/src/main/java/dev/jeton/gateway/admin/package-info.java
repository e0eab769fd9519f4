/** The admin API, and the operations that it shares with the command line. */
@NullMarked
package dev.jeton.gateway.admin;

import org.jspecify.annotations.NullMarked;
