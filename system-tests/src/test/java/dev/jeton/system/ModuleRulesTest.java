package dev.jeton.system;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import dev.jeton.system.harness.Product;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModuleRulesTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .importPaths(Stream.of(
                            "schemas",
                            "cts-state",
                            "token-processor",
                            "verifier",
                            "verifier-spring",
                            "testkit",
                            "http",
                            "gateway",
                            "sidecar",
                            "mirror",
                            "launcher",
                            "examples/orders-api",
                            "examples/spring-api",
                            "system-tests")
                    .map(module -> Product.CHECKOUT.resolve(module).resolve("target/classes"))
                    .toList());

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            schemas   | com.google.protobuf
            state     | com.google.protobuf dev.jeton.schemas
            processor | com.google.protobuf dev.jeton.schemas dev.jeton.state org.apache.kafka org.rocksdb io.netty io.micrometer \
                        org.slf4j org.bouncycastle javax.net com.google.common.hash com.google.common.base
            gateway   | com.google.protobuf dev.jeton.schemas dev.jeton.state dev.jeton.verifier.internal dev.jeton.http io.netty.util io.micrometer org.slf4j \
                        com.nimbusds.jose com.nimbusds.jwt org.bouncycastle com.amazon.corretto com.github.benmanes org.snakeyaml javax.crypto gg.jte reactor \
                        org.apache.hc dev.cel com.google.re2j com.google.common.collect com.unboundid javax.net javax.security com.github.nitram509 org.HdrHistogram
            http      | dev.jeton.state.query dev.jeton.verifier.internal io.micronaut jakarta io.netty io.micrometer org.slf4j com.fasterxml reactor javax.net
            sidecar   | dev.jeton.state.query dev.jeton.verifier dev.jeton.http io.netty.util io.micrometer org.slf4j
            mirror    | org.apache.kafka org.slf4j
            verifier  | com.nimbusds.jose com.nimbusds.jwt javax.crypto
            spring    | dev.jeton.verifier org.springframework jakarta.servlet org.apache.commons.logging
            testkit   | org.junit.jupiter.api
            """)
    void moduleDependsOnlyOnWhatItMay(String module, String allowed) {
        String own = "dev.jeton." + module;
        String[] packages = Stream.of((own + " java org.jspecify " + allowed).split("\\s+"))
                .map(name -> name + "..")
                .toArray(String[]::new);

        classes()
                .that()
                .resideInAPackage(own + "..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(packages)
                .check(PRODUCT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"dev.jeton.(**)", "dev.jeton.gateway.(*).."})
    void packagesFormNoCircle(String slices) {
        SlicesRuleDefinition.slices().matching(slices).should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void gatewayPackageUsesOnlyThoseAboveItInTheMap() {
        List<String> map = List.of(
                "crypto", "realm", "http", "keys", "token", "authentication", "browser", "oauth", "config", "admin");

        List<String> packages =
                map.stream().map(name -> "dev.jeton.gateway." + name + "..").toList();

        for (int i = 1; i < packages.size(); i++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages.subList(0, i).toArray(String[]::new))
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage(packages.get(i))
                    .check(PRODUCT);
        }
    }

    @Test
    void gatewayHasFewEnoughTopLevelPackagesToBeReadAtAGlance() {
        assertThat(PRODUCT.getPackage("dev.jeton.gateway").getSubpackages()).hasSizeBetween(1, 10);
    }

    @Test
    void rulesUseNoClockRandomnessOrNetwork() {
        noClasses()
                .that()
                .resideInAPackage("dev.jeton.state..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "java\\.(net\\..*|.*Random.*|util\\.(UUID|Date)|time\\.(?!Duration).*|lang\\.(System|Thread))")
                .orShould()
                .callMethod(Math.class, "random")
                .check(PRODUCT);
    }
}
