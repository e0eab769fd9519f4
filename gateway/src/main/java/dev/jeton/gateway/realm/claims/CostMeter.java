package dev.jeton.gateway.realm.claims;

import dev.cel.common.ast.CelExpr;
import dev.cel.common.values.CelByteString;
import dev.cel.runtime.CelEvaluationListener;
import java.util.Collection;
import java.util.Map;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Stops one evaluation that does too much. CEL has no loops without end, but nested macros can still take very long, or
 * double a value at each step. Each step costs one, and more for the size of its result.
 */
final class CostMeter implements CelEvaluationListener {
    /** Enough to filter a few thousand groups. */
    private static final long BUDGET = 500_000;

    private static final int ITEMS_PER_STEP = 32;
    private static final int MAX_SIZE = 64 << 10;

    /** What a search costs, by the size of one of its operands. It is paid when that is known, and so before the search. */
    private final Map<Long, IntToLongFunction> searches;

    private long spent;

    /** The searches are by the id of their operand. */
    CostMeter(Map<Long, IntToLongFunction> searches) {
        this.searches = searches;
    }

    /** For the text that a regular expression of this many steps is run on. It is compiled anew each time. */
    static IntToLongFunction ofMatching(int regexSteps) {
        return length -> regexSteps * (2L + length / 4);
    }

    /** For a text that is looked for in another, which at worst takes the product of their lengths. */
    static long ofSearchingFor(int length) {
        return length <= 2 * ITEMS_PER_STEP ? 0 : 256L * length;
    }

    @Override
    public void callback(CelExpr step, @Nullable Object result) {
        IntToLongFunction search = searches.isEmpty() ? null : searches.get(step.id());
        if (search != null) {
            spent += search.applyAsLong(sizeOf(result));
        }
        // A literal can hold one large value many times over at no cost, so it pays for all that it holds.
        charge(result, step.getKind() == CelExpr.ExprKind.Kind.LIST || step.getKind() == CelExpr.ExprKind.Kind.MAP);
    }

    /** CEL's {@code ||} and {@code &&} swallow errors, so the caller must ask. */
    boolean isExhausted() {
        return spent > BUDGET;
    }

    private void charge(@Nullable Object value, boolean withContent) {
        int size = sizeOf(value);
        spent += size > MAX_SIZE ? BUDGET + 1 : 1 + size / ITEMS_PER_STEP;
        if (isExhausted()) {
            throw new IllegalStateException("the expression costs too much");
        }
        if (withContent && value instanceof Map<?, ?> object) {
            object.values().forEach(member -> charge(member, true));
        } else if (withContent && value instanceof Collection<?> items) {
            items.forEach(item -> charge(item, true));
        }
    }

    private static int sizeOf(@Nullable Object value) {
        if (value instanceof String text) {
            return text.length();
        }
        if (value instanceof CelByteString bytes) {
            return bytes.size();
        }
        return value instanceof Collection<?> items ? items.size() : 0;
    }
}
