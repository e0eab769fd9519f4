/** {@code jeton doctor}: a check for each part of a deployment. */
@NullMarked
package dev.jeton.launcher.doctor;

import org.jspecify.annotations.NullMarked;
