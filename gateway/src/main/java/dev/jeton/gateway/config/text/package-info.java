/** Text as people save and paste it, and the error that tells them what to mend. */
@NullMarked
package dev.jeton.gateway.config.text;

import org.jspecify.annotations.NullMarked;
