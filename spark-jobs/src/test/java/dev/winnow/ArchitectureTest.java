package dev.winnow;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.conditions.ArchConditions;
import dev.winnow.core.Checked;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(
              location -> !location.contains("test-classes") && !location.contains("-tests.jar"))
          .importPackages("dev.winnow");

  private static final List<String> METHODS =
      List.of(
          "adjust",
          "loci",
          "hierarchy",
          "discrete",
          "weighted",
          "posthoc",
          "permute",
          "network",
          "ggm",
          "consensus",
          "cluster",
          "compare",
          "fixation",
          "simulate");

  /** The packages that all methods share. Each may use only those before it. */
  private static final List<String> SHARED =
      Stream.concat(
              Stream.of(
                      "text",
                      "audit",
                      "options",
                      "exec",
                      "math",
                      "pvalue",
                      "assumptions",
                      "bounds",
                      "blockmodel")
                  .map(name -> "dev.winnow.core.internal." + name),
              Stream.of(
                      "engine",
                      "table",
                      "io",
                      "io.detect",
                      "io.text",
                      "io.matrix",
                      "io.arrow",
                      "io.parquet",
                      "io.input",
                      "io.output",
                      "report",
                      "job",
                      "sort",
                      "hypotheses",
                      "traits",
                      "bounds",
                      "graph")
                  .map(name -> "dev.winnow.spark.internal." + name))
          .toList();

  private static final String[] CLI = {"dev.winnow.spark.internal.cli", "dev.winnow.spark.cli.."};

  /** The public choices, values and exception, which any internal package may name. */
  private static final DescribedPredicate<JavaClass> VOCABULARY =
      describe(
          "vocabulary",
          type -> {
            JavaClass base = type.getBaseComponentType();
            return base.getPackageName().matches("dev\\.winnow\\.core(\\.(?!internal)\\w+)?")
                && (base.isEnum() || base.isRecord() || base.isAssignableTo(Exception.class));
          });

  /**
   * The classes of some packages. A pattern that matches none fails, so that no rule outlives a
   * move unnoticed.
   */
  private static DescribedPredicate<JavaClass> in(String... packages) {
    for (String name : packages)
      assertThat(CODE.that(resideInAnyPackage(name))).as(name).isNotEmpty();
    return resideInAnyPackage(packages);
  }

  private static String[] internals(Stream<String> methods) {
    return methods
        .flatMap(
            name ->
                Stream.of("dev.winnow.core.internal." + name, "dev.winnow.spark.internal." + name))
        .toArray(String[]::new);
  }

  private static Stream<JavaAccess<?>> callsOf(String owner, String name) {
    return CODE.stream()
        .flatMap(type -> type.getAccessesFromSelf().stream())
        .filter(
            access ->
                access.getTargetOwner().getName().matches(owner) && access.getName().matches(name));
  }

  @Test
  void aPatternThatMatchesNothingFails() {
    assertThatThrownBy(() -> in("dev.winnow.core.internal.text", "dev.winnow.core.gone"))
        .isInstanceOf(AssertionError.class);
  }

  @Test
  void coreKnowsNobody() {
    noClasses()
        .that(in("dev.winnow.core.."))
        .should()
        .dependOnClassesThat(
            in("dev.winnow.spark..")
                .or(resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..")))
        .check(CODE);
  }

  @Test
  void packagesFormNoCycle() {
    slices()
        .matching("dev.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(alwaysTrue(), VOCABULARY)
        .check(CODE);
  }

  @Test
  void everyInternalPackageHasItsPlace() {
    classes()
        .that(in("..internal.."))
        .should(
            ArchConditions.be(
                in(SHARED.toArray(String[]::new)).or(in(internals(METHODS.stream()))).or(in(CLI))))
        .check(CODE);
  }

  @Test
  void aSharedPackageUsesOnlyThoseBeforeIt() {
    for (int place = 0; place < SHARED.size(); place++) {
      DescribedPredicate<JavaClass> allowed =
          in(SHARED.subList(0, place + 1).toArray(String[]::new)).or(VOCABULARY);
      noClasses()
          .that(in(SHARED.get(place)))
          .should()
          .dependOnClassesThat(in("dev.winnow..").and(not(allowed)))
          .check(CODE);
    }
  }

  @Test
  void noMethodIsInsideAnothersInternals() {
    for (String method : METHODS) {
      String[] others = internals(METHODS.stream().filter(other -> !other.equals(method)));
      noClasses()
          .that(in("dev.winnow.." + method))
          .should()
          .dependOnClassesThat(in(others))
          .check(CODE);
    }
  }

  @Test
  void nobodyKnowsTheCommandLine() {
    noClasses()
        .that(not(in(CLI)))
        .should()
        .dependOnClassesThat(in(CLI).or(resideInAnyPackage("picocli..")))
        .check(CODE);
  }

  /**
   * Roots, powers and logarithms are the mark of a formula. Plots need some for their axes, and
   * text for its exponents.
   */
  @Test
  void theJobsHoldNoFormula() {
    assertThat(
            callsOf("java\\.lang\\.(Strict)?Math", "sqrt|pow|exp.*|log.*")
                .map(JavaAccess::getOriginOwner)
                .filter(in("dev.winnow.spark.."))
                .map(JavaClass::getSimpleName))
        .containsOnly("Numbers", "ManhattanGrid", "PValuePlots", "PosthocReport");
    noClasses()
        .that(in("dev.winnow.spark.."))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.commons.numbers..",
            "org.apache.commons.statistics..",
            "org.apache.commons.rng..",
            "org.ejml..")
        .check(CODE);
  }

  @Test
  void onlyOneClassShufflesOrMerges() {
    assertThat(
            callsOf(
                    "org\\.apache\\.spark\\.api\\.java\\..*",
                    "partitionBy|repartition.*|(treeR|r)educe.*|(treeA|a)ggregate.*")
                .map(access -> access.getOriginOwner().getSimpleName()))
        .containsOnly("Shuffles");
  }

  @Test
  void sparksSlowCollectIsNotUsed() {
    assertThat(callsOf("org\\.apache\\.spark\\.api\\.java\\..*", "collect")).isEmpty();
  }

  @Test
  void noConstructorStartsASparkJob() {
    assertThat(
            Stream.concat(
                callsOf(
                    "org\\.apache\\.spark\\.api\\.java\\..*", "collect.*|count|fold|take|isEmpty"),
                callsOf(
                    ".*\\.(Partitioned|Ranking|Tasks|Shuffles|Scan|Jobs)",
                    "map|reduce|count|run|collect")))
        .isNotEmpty()
        .noneMatch(access -> access.getOrigin().isConstructor());
  }

  @Test
  void noTwoClassesHaveOneName() {
    assertThat(
            CODE.stream()
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.matches("|package-info")))
        .hasSizeGreaterThan(400)
        .doesNotHaveDuplicates();
  }

  @Test
  void everyPackageSaysWhatItIsFor() {
    assertThat(CODE.stream().map(JavaClass::getPackageName).distinct())
        .isNotEmpty()
        .allSatisfy(
            name ->
                assertThat(
                        Path.of(
                            name.startsWith("dev.winnow.core") ? "../core" : ".",
                            "src/main/java",
                            name.replace('.', '/'),
                            "package-info.java"))
                    .exists());
  }

  @Test
  void onlyTwoClassesCallSparksPlanner() {
    noClasses()
        .that()
        .doNotHaveSimpleName("SparkInternals")
        .and()
        .doNotHaveSimpleName("BatchRows")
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
        .hasSize(13)
        .allMatch(
            type ->
                type.tryGetMethod("warnings").isPresent() && type.isAssignableTo(Checked.class));
  }
}
