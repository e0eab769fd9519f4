package dev.jeton.system;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.jeton.state.store.Store;
import dev.jeton.state.store.StoreView;
import dev.jeton.state.store.TokenView;
import dev.jeton.system.harness.Product;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** In {@code cts-state}, deciding changes nothing, and applying decides nothing. */
class LedgerRulesTest {
    private static final String RULES = "dev.jeton.state.rules..";
    private static final String APPLY = "dev.jeton.state.apply..";
    private static final String LEDGER = "dev.jeton.state.ledger..";

    private static final JavaClasses STATE =
            new ClassFileImporter().importPath(Product.CHECKOUT.resolve("cts-state/target/classes"));

    @Test
    void rulesCannotReachAWritableStore() {
        noClasses()
                .that()
                .resideInAPackage(RULES)
                .should()
                .dependOnClassesThat(assignableTo(Store.class).or(resideInAnyPackage(APPLY, LEDGER)))
                .check(STATE);
    }

    @Test
    void rulesHaveOnlyFinalFields() {
        fields().that()
                .areDeclaredInClassesThat()
                .resideInAPackage(RULES)
                .should()
                .beFinal()
                .check(STATE);
    }

    @Test
    void onlyTheWriterWritesToAStore() {
        noClasses()
                .that()
                .resideOutsideOfPackage(APPLY)
                .should()
                .accessTargetWhere(storeMethod("put", "delete"))
                .check(STATE);
    }

    @Test
    void writerNeitherReadsAStoreNorKnowsARule() {
        noClasses()
                .that()
                .resideInAPackage(APPLY)
                .should()
                .accessTargetWhere(storeMethod("get", "keys"))
                .orShould()
                .dependOnClassesThat(assignableTo(TokenView.class).or(resideInAnyPackage(RULES, LEDGER)))
                .check(STATE);
    }

    @Test
    void ledgerReadsNoStoreItself() {
        noClasses()
                .that()
                .resideInAPackage(LEDGER)
                .should()
                .callMethodWhere(DescribedPredicate.describe(
                        "it reads a store",
                        call -> call.getTargetOwner().isAssignableTo(TokenView.class)
                                || call.getTargetOwner().isAssignableTo(StoreView.class)))
                .check(STATE);
    }

    @Test
    void packagesFormNoCircle() {
        slices().matching("dev.jeton.state.(*)..").should().beFreeOfCycles().check(STATE);
    }

    private static DescribedPredicate<JavaAccess<?>> storeMethod(String... names) {
        Set<String> methods = Set.of(names);
        return DescribedPredicate.describe(
                "it is a store's " + String.join(" or ", names),
                access ->
                        access.getTargetOwner().isAssignableTo(StoreView.class) && methods.contains(access.getName()));
    }
}
