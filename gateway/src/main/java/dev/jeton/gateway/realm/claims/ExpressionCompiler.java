package dev.jeton.gateway.realm.claims;

import dev.cel.bundle.Cel;
import dev.cel.bundle.CelFactory;
import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.CelIssue;
import dev.cel.common.CelOptions;
import dev.cel.common.CelValidationException;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableAst;
import dev.cel.common.types.CelKind;
import dev.cel.common.types.ListType;
import dev.cel.common.types.MapType;
import dev.cel.common.types.SimpleType;
import dev.cel.extensions.CelExtensions;
import dev.cel.parser.CelStandardMacro;
import dev.cel.runtime.CelEvaluationException;
import dev.cel.runtime.CelRuntime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToLongFunction;

/** Parses and checks CEL. The library is large, so this class is loaded only if a configuration has an expression. */
final class ExpressionCompiler {
    private static final int MAX_LENGTH = 2_000;
    private static final int MAX_ITERATIONS = 20_000;
    private static final int MAX_REGEX_STEPS = 500;
    private static final int MAX_FILLER = 64;
    private static final Map<String, List<String>> FIELDS =
            Map.of("user", List.of("name", "source", "claims"), "client", List.of("id"));
    private static final Set<CelKind> NO_JSON =
            Set.of(CelKind.BYTES, CelKind.TIMESTAMP, CelKind.DURATION, CelKind.TYPE, CelKind.UINT);

    private static final Cel CEL = CelFactory.plannerCelBuilder()
            .setOptions(CelOptions.current()
                    .enableHeterogeneousNumericComparisons(true)
                    .maxExpressionCodePointSize(MAX_LENGTH)
                    .comprehensionMaxIterations(MAX_ITERATIONS)
                    .maxRegexProgramSize(MAX_REGEX_STEPS)
                    .build())
            .setStandardMacros(CelStandardMacro.STANDARD_MACROS)
            .addCompilerLibraries(CelExtensions.strings())
            .addRuntimeLibraries(CelExtensions.strings())
            .addVar("user", MapType.create(SimpleType.STRING, SimpleType.DYN))
            .addVar("client", MapType.create(SimpleType.STRING, SimpleType.STRING))
            .addVar("scopes", ListType.create(SimpleType.STRING))
            .addVar("resources", ListType.create(SimpleType.STRING))
            .addVar("grantType", SimpleType.STRING)
            .addVar("workload", MapType.create(SimpleType.STRING, SimpleType.DYN))
            .build();

    private static final Set<String> SEARCHES = Set.of("contains", "indexOf", "lastIndexOf", "split", "replace");

    /** A program, with what its {@link CostMeter} must know. */
    record Compiled(CelRuntime.Program program, Map<Long, IntToLongFunction> searches) {}

    private ExpressionCompiler() {}

    /** Throws an {@link IllegalArgumentException} that says what is wrong. */
    static Compiled compile(String source, boolean isCondition) {
        try {
            CelAbstractSyntaxTree tree = CEL.compile(source).getAst();
            CelKind result = tree.getResultType().kind();
            if (isCondition && result != CelKind.BOOL && result != CelKind.DYN) {
                throw new IllegalArgumentException("a condition must give true or false");
            }
            if (NO_JSON.contains(result)) {
                throw new IllegalArgumentException("a claim cannot have this type. Put string() or int() around it");
            }
            Map<Long, IntToLongFunction> searches = new HashMap<>();
            CelNavigableAst.fromAst(tree).getRoot().allNodes().forEach(node -> {
                check(node.expr());
                noteSearch(node.expr().callOrDefault(), searches);
            });
            return new Compiled(CEL.createProgram(tree), Map.copyOf(searches));
        } catch (CelValidationException e) {
            CelIssue first = e.getErrors().get(0);
            throw new IllegalArgumentException(
                    "this is not valid CEL, at character "
                            + (Math.max(0, first.getSourceLocation().getColumn()) + 1) + ": "
                            + first.getMessage()
                                    .replace(
                                            " (in container '')",
                                            ". The variables are user, client, scopes, resources, grantType and workload, and a text needs quotes"),
                    e);
        } catch (CelEvaluationException e) {
            throw new IllegalArgumentException("this is not valid CEL: " + e.getMessage(), e);
        }
    }

    private static void check(CelExpr node) {
        if (node.getKind() == CelExpr.ExprKind.Kind.SELECT) {
            // CEL's own check takes any field of a map, and a misspelt one would only ever be missing.
            String variable = node.select().operand().identOrDefault().name();
            List<String> fields = FIELDS.get(variable);
            if (fields != null && !fields.contains(node.select().field())) {
                throw new IllegalArgumentException(
                        variable + " has no field " + node.select().field() + ". It has " + String.join(", ", fields));
            }
        }
        if (node.getKind() == CelExpr.ExprKind.Kind.CALL) {
            checkCall(node.call().function(), node.call().args());
        }
    }

    private static void checkCall(String function, List<CelExpr> arguments) {
        // These repeat an argument, which one step could make into more than the memory holds.
        int filler = function.equals("join") ? 0 : function.equals("replace") ? 1 : arguments.size();
        if (filler < arguments.size()
                && textOf(arguments.get(filler))
                        .filter(text -> text.length() <= MAX_FILLER)
                        .isEmpty()) {
            throw new IllegalArgumentException(
                    function + " must put in a quoted text of at most " + MAX_FILLER + " characters");
        }
    }

    private static void noteSearch(CelExpr.CelCall call, Map<Long, IntToLongFunction> searches) {
        List<CelExpr> arguments = call.args();
        if (call.function().equals("matches")) {
            int steps = textOf(arguments.get(arguments.size() - 1))
                    .map(ExpressionCompiler::stepsOf)
                    .orElse(MAX_REGEX_STEPS);
            searches.put(call.target().orElse(arguments.get(0)).id(), CostMeter.ofMatching(steps));
        } else if (SEARCHES.contains(call.function())) {
            searches.put(arguments.get(0).id(), CostMeter::ofSearchingFor);
        }
    }

    private static int stepsOf(String regex) {
        try {
            int steps = com.google.re2j.Pattern.compile(regex).programSize();
            if (steps > MAX_REGEX_STEPS) {
                throw new IllegalArgumentException("its regular expression is too large");
            }
            return steps;
        } catch (com.google.re2j.PatternSyntaxException e) {
            throw new IllegalArgumentException(
                    "its regular expression is not valid RE2 (" + e.getDescription() + ")", e);
        }
    }

    private static Optional<String> textOf(CelExpr node) {
        return Optional.of(node.constantOrDefault())
                .filter(constant -> constant.getKind() == CelConstant.Kind.STRING_VALUE)
                .map(CelConstant::stringValue);
    }
}
