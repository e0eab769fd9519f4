package dev.jeton.gateway.realm.claims;

import dev.cel.common.CelErrorCode;
import dev.cel.common.values.NullValue;
import dev.cel.runtime.CelEvaluationException;
import java.util.Map;
import java.util.Set;

/** A CEL expression that has been checked. Thread-safe, and an evaluation is bounded in time and memory. */
public final class Expression {
    /** What an evaluation gives. */
    public sealed interface Outcome {}

    /** A JSON value. */
    public record Result(Object json) implements Outcome {}

    /** It has read a claim, a field or an item that is not there, or has given null. */
    public record Missing() implements Outcome {}

    /** Anything else went wrong. {@code why} quotes no input. */
    public record Failed(String why) implements Outcome {}

    private static final Set<CelErrorCode> NOT_THERE =
            Set.of(CelErrorCode.ATTRIBUTE_NOT_FOUND, CelErrorCode.INDEX_OUT_OF_BOUNDS);
    private static final Failed TOO_COSTLY = new Failed("it exceeds the limit on an expression's cost");

    private final String source;
    private final ExpressionCompiler.Compiled compiled;

    private Expression(String source, boolean isCondition) {
        this.source = source;
        compiled = ExpressionCompiler.compile(source, isCondition);
    }

    /** Throws an {@link IllegalArgumentException} that says what is wrong with it, without a full stop. */
    public static Expression ofClaim(String source) {
        return new Expression(source, false);
    }

    /** The same for one that must give true or false. */
    public static Expression ofCondition(String source) {
        return new Expression(source, true);
    }

    public Outcome evaluate(ClaimInput input) {
        return evaluate(input.variables());
    }

    Outcome evaluate(Map<String, Object> variables) {
        CostMeter meter = new CostMeter(compiled.searches());
        try {
            Object value = compiled.program().trace(variables, meter);
            if (meter.isExhausted()) {
                return TOO_COSTLY;
            }
            return value instanceof NullValue ? new Missing() : new Result(CelValues.toJson(value));
        } catch (CelEvaluationException e) {
            if (meter.isExhausted() || e.getErrorCode() == CelErrorCode.ITERATION_BUDGET_EXCEEDED) {
                return TOO_COSTLY;
            }
            // Not its message, which can quote a user's claims.
            return NOT_THERE.contains(e.getErrorCode())
                    ? new Missing()
                    : new Failed("a value has the wrong type or form for it (" + e.getErrorCode() + ")");
        } catch (IllegalArgumentException noJson) {
            return new Failed(String.valueOf(noJson.getMessage()));
        }
    }

    @Override
    public String toString() {
        return source;
    }
}
