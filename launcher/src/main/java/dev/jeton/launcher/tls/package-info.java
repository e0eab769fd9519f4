/** The public port's certificate: reading its files, checking that they can work, and taking up a renewal. */
@NullMarked
package dev.jeton.launcher.tls;

import org.jspecify.annotations.NullMarked;
