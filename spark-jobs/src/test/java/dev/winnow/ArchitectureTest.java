package dev.winnow;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(
              location -> !location.contains("test-classes") && !location.contains("-tests.jar"))
          .importPackages("dev.winnow");

  @Test
  void coreKnowsNobody() {
    noClasses()
        .that()
        .resideInAPackage("dev.winnow.core..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("dev.winnow.spark..", "org.apache.spark..", "org.apache.hadoop..")
        .check(CODE);
  }

  @Test
  void nobodyKnowsTheCommandLine() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..cli..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.winnow.spark.cli..")
        .check(CODE);
  }

  @Test
  void inputAndOutputHoldNoStatistics() {
    classes()
        .that()
        .resideInAnyPackage("dev.winnow.spark.io..", "dev.winnow.spark.report..")
        .should()
        .onlyDependOnClassesThat()
        .resideOutsideOfPackages(
            "..adjust..",
            "..discrete..",
            "..weighted..",
            "..posthoc..",
            "..network..",
            "..ggm..",
            "..consensus..",
            "..cluster..",
            "..simulate..",
            "..internal.ranking..",
            "..internal.tests..")
        .check(CODE);
  }

  @Test
  void onlyOneClassCallsSparksPlanner() {
    noClasses()
        .that()
        .doNotHaveSimpleName("SparkInternals")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.spark.sql.execution..", "org.apache.spark.sql.catalyst.plans..")
        .check(CODE);
  }

  /** Else {@code winnow-core} before the relocated jar on a class path would break the jobs. */
  @Test
  void noLibrarysTypePassesBetweenTheModules() {
    assertThat(
            CODE.stream()
                .filter(type -> type.getPackageName().startsWith("dev.winnow.spark"))
                .flatMap(type -> type.getAccessesFromSelf().stream())
                .filter(
                    access ->
                        access.getTargetOwner().getPackageName().startsWith("dev.winnow.core"))
                .flatMap(access -> access.getTarget().resolveMember().stream())
                .flatMap(member -> member.getAllInvolvedRawTypes().stream())
                .map(type -> type.getPackageName()))
        .isNotEmpty()
        .allMatch(name -> name.matches("(java|dev\\.winnow)\\..*"));
  }

  @Test
  void everyResultOnArraysHasItsGuaranteeAndWarnings() {
    assertThat(
            CODE.stream()
                .filter(type -> type.getPackageName().matches("dev\\.winnow\\.core\\.\\w+"))
                .filter(type -> type.tryGetMethod("guarantee").isPresent() && !type.isEnum()))
        .hasSize(8)
        .allMatch(type -> type.tryGetMethod("warnings").isPresent());
  }
}
