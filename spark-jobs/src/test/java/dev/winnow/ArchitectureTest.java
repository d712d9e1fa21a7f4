package dev.winnow;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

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
}
