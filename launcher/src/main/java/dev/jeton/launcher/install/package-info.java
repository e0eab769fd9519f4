/** What is done once to an installed distribution. */
@NullMarked
package dev.jeton.launcher.install;

import org.jspecify.annotations.NullMarked;
