/** The revocation feed, which lets offline verifiers see revocations. */
@NullMarked
package dev.jeton.gateway.oauth.feed;

import org.jspecify.annotations.NullMarked;
