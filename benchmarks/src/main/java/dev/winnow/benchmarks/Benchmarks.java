package dev.winnow.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs the benchmarks and studies whose names start with the arguments. */
public final class Benchmarks {
  /** One benchmark or study, which prints its own rows. */
  @FunctionalInterface
  interface Case {
    void run() throws Exception;
  }

  private Benchmarks() {}

  public static void main(String[] args) throws Exception {
    Map<String, Case> cases = new LinkedHashMap<>();
    cases.put("adjust-core", AdjustBenchmarks::core);
    cases.put("adjust-text", AdjustBenchmarks::text);
    cases.put("adjust-parquet", AdjustBenchmarks::parquet);
    cases.put("adjust-large", AdjustBenchmarks::large);
    cases.put("adjust-report", AdjustBenchmarks::reportCost);
    cases.put("adjust-groups", AdjustBenchmarks::groups);
    cases.put("adjust-frame", AdjustBenchmarks::frame);
    cases.put("python-child", ChildBenchmarks::run);
    cases.put("polars-text", PolarsBenchmarks::text);
    cases.put("polars-gzip", PolarsBenchmarks::gzip);
    cases.put("polars-bgzip", PolarsBenchmarks::bgzip);
    cases.put("polars-parquet", PolarsBenchmarks::parquet);
    cases.put("start", StartBenchmarks::run);
    cases.put("findings-large", AdjustBenchmarks::findings);
    cases.put("compare-large", AdjustBenchmarks::comparison);
    cases.put("discrete-core", DiscreteBenchmarks::core);
    cases.put("discrete-large", DiscreteBenchmarks::large);
    cases.put("discrete-biobank", DiscreteBenchmarks::biobank);
    cases.put("weighted-core", WeightedBenchmarks::core);
    cases.put("weighted-large", WeightedBenchmarks::large);
    cases.put("posthoc-core", PosthocBenchmarks::core);
    cases.put("posthoc-large", PosthocBenchmarks::large);
    cases.put("checks-cost", ChecksBenchmarks::cost);
    cases.put("checks-dispersion", ChecksBenchmarks::dispersion);
    cases.put("permute-core", PermuteBenchmarks::core);
    cases.put("permute-large", PermuteBenchmarks::large);
    cases.put("network-core", NetworkBenchmarks::core);
    cases.put("network-pass", NetworkBenchmarks::pass);
    cases.put("network-large", NetworkBenchmarks::large);
    cases.put("greedy-core", NetworkBenchmarks::greedy);
    cases.put("ggm-core", GgmBenchmarks::core);
    cases.put("ggm-large", GgmBenchmarks::large);
    cases.put("consensus-large", ConsensusBenchmarks::large);
    cases.put("cluster-core", ClusterBenchmarks::core);
    cases.put("cluster-spark", ClusterBenchmarks::spark);
    cases.put("cluster-large", ClusterBenchmarks::large);
    cases.put("cluster-traffic", ClusterTraffic::run);
    cases.put("scale-growth", ScaleBenchmarks::growth);
    cases.put("scale-billion", ScaleBenchmarks::billion);
    cases.put("study-adjust", AdjustStudy::run);
    cases.put("study-findings-loci", FindingsStudy::loci);
    cases.put("study-findings-genes", FindingsStudy::genes);
    cases.put("study-findings-traits", FindingsStudy::traits);
    cases.put("study-findings-overlaps", FindingsStudy::overlaps);
    cases.put("study-permute-dependence", PermuteStudy::dependence);
    cases.put("study-permute-spreads", PermuteStudy::spreads);
    cases.put("study-compare", CompareStudy::run);
    cases.put("study-fixation", FixationStudy::run);
    cases.put("study-discrete", DiscreteStudy::run);
    cases.put("study-weighted", WeightedStudy::run);
    cases.put("study-posthoc", PosthocStudy::run);
    cases.put("study-checks-inflation", PValueChecksStudy::inflation);
    cases.put("study-checks-input", PValueChecksStudy::input);
    cases.put("study-checks-folds", IndependenceStudy::folds);
    cases.put("study-checks-covariate", IndependenceStudy::covariate);
    cases.put("study-checks-bounds", IndependenceStudy::bounds);
    cases.put("study-checks-dispersion", DispersionStudy::check);
    cases.put("study-checks-estimate", DispersionStudy::estimate);
    cases.put("study-network", NetworkStudy::run);
    cases.put("study-ggm", GgmStudy::run);
    cases.put("study-consensus", ConsensusStudy::run);
    cases.put("study-cluster", ClusterStudy::run);
    cases.put("study-graphs-transforms", SampleStudy::transforms);
    cases.put("study-graphs-modules", SampleStudy::modules);
    cases.put("study-graphs-noise", SampleStudy::noise);
    cases.put("study-graphs-faults", SampleStudy::faults);
    cases.put("study-graphs-spreads", GraphNoiseStudy::spreads);
    cases.put("study-graphs-advice", GraphAdviceStudy::run);
    cases.put("study-graphs-nodes", GraphNoiseStudy::noisyNodes);
    cases.put("study-shapes-given", ClusterShapeStudy::shapes);
    cases.put("study-shapes-chosen", ClusterShapeStudy::unknownNumber);
    cases.put("study-shapes-advice", ClusterShapeStudy::advice);
    List<String> chosen =
        cases.keySet().stream()
            .filter(name -> Arrays.stream(args).anyMatch(name::startsWith))
            .toList();
    if (chosen.isEmpty())
      System.out.println(
          "Name one or more of these, or their beginnings: " + String.join(", ", cases.keySet()));
    for (String name : chosen) {
      System.out.println("\n### " + name + "\n");
      requireNonNull(cases.get(name)).run();
    }
  }
}
