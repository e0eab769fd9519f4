package dev.jeton.gateway.token.region;

import static java.util.concurrent.TimeUnit.SECONDS;

/** Keeps calls to one region few: those that find no token are rationed, and after a failure there is a rest. */
final class CallBudget {
    static final int FRUITLESS_PER_SECOND = 50;

    private static final long SECOND = SECONDS.toNanos(1);

    private double left = FRUITLESS_PER_SECOND;
    private long countedAt;
    private long restUntil;

    CallBudget(long nowNanos) {
        countedAt = nowNanos;
        restUntil = nowNanos;
    }

    synchronized boolean take(long nowNanos) {
        left = Math.min(FRUITLESS_PER_SECOND, left + (double) FRUITLESS_PER_SECOND * (nowNanos - countedAt) / SECOND);
        countedAt = nowNanos;
        if (left < 1) {
            return false;
        }
        left--;
        return true;
    }

    synchronized void refund() {
        left++;
    }

    synchronized void answered(boolean properly, long nowNanos) {
        restUntil = properly ? nowNanos : nowNanos + SECOND;
    }

    synchronized boolean isResting(long nowNanos) {
        return restUntil - nowNanos > 0;
    }
}
