/** The endpoints of a transmitter of Shared Signals: its metadata, its streams, and polling. */
@NullMarked
package dev.jeton.gateway.oauth.signals;

import org.jspecify.annotations.NullMarked;
