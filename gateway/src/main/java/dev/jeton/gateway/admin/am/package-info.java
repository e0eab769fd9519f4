/** Reads the clients that ForgeRock AM has exported, and says what of them Jeton cannot keep. */
@NullMarked
package dev.jeton.gateway.admin.am;

import org.jspecify.annotations.NullMarked;
