package dev.jeton.benchmarks;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

/** This module is built after the system tests, whose {@code ModuleRulesTest} therefore cannot see it. */
class PackagesTest {
    @Test
    void packagesFormNoCircle() {
        slices().matching("dev.jeton.(**)")
                .should()
                .beFreeOfCycles()
                .check(new ClassFileImporter().importPath("target/classes"));
    }
}
