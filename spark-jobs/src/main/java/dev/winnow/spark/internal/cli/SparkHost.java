package dev.winnow.spark.internal.cli;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.spark.internal.engine.SparkInternals;
import dev.winnow.spark.internal.io.input.SparkSource;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * The Spark that a command runs in: one that is already running, spark-submit's, or an embedded one
 * on loopback.
 */
public final class SparkHost implements AutoCloseable {
  private static final String LOOPBACK = "127.0.0.1";

  public final JavaSparkContext context;
  private final boolean own;
  private final CompletableFuture<?> firstJob;

  public SparkHost(@Nullable String master, Map<String, String> settings) throws IOException {
    own = !SparkInternals.isRunning();
    Checks.require(
        own || (master == null && settings.isEmpty()),
        "Spark is already running, so --master and --conf cannot apply. Set them on the cluster,"
            + " and leave them out here.");

    try {
      context =
          JavaSparkContext.fromSparkContext(
              own ? start(conf(master, settings)) : SparkContext.getOrCreate());
    } catch (Exception e) {
      if (master == null && settings.isEmpty()) throw e;
      throw new InvalidInputException(
          "Spark could not start (" + e.getMessage() + "). Check --master and --conf.", e);
    }
    firstJob =
        own && context.isLocal()
            ? HeadStart.firstJob(context)
            : CompletableFuture.completedFuture(null);
  }

  private static SparkContext start(SparkConf conf) {
    HeadStart.loadClasses();
    return SparkContext.getOrCreate(conf);
  }

  /** Whether this is the driver of an application in YARN's cluster mode. */
  public static boolean isInYarnContainer() {
    return "yarn".equals(System.getProperty("spark.master"))
        && "cluster".equals(System.getProperty("spark.submit.deployMode"));
  }

  /** The Hadoop settings that a run with these Spark settings has, without starting Spark. */
  static Configuration hadoop(Map<String, String> settings) throws IOException {
    if (SparkInternals.isRunning()) return SparkInternals.hadoop(SparkContext.getOrCreate(), null);
    SparkConf conf = conf(null, settings);
    Configuration hadoop = new Configuration();
    for (Tuple2<String, String> setting : conf.getAllWithPrefix("spark.hadoop."))
      hadoop.set(setting._1(), setting._2());
    return hadoop;
  }

  private static SparkConf conf(@Nullable String master, Map<String, String> settings)
      throws IOException {
    HeadStart.awaitLogin();
    SparkConf conf = new SparkConf();
    boolean submitted = conf.contains("spark.submit.deployMode");
    settings.forEach(conf::set);
    if (master != null) conf.setMaster(master);
    conf.setIfMissing("spark.app.name", "winnow").setIfMissing("spark.master", "local[*]");
    if (System.getProperty("log4j2.configurationFile") == null
        && System.getProperty("log4j.configurationFile") == null) {
      String level = System.getenv().getOrDefault("WINNOW_LOG", "off");
      conf.setIfMissing("spark.log.level", level.toUpperCase(Locale.ROOT));
    }
    SparkSource.deltaSettings().forEach(conf::setIfMissing);
    if (submitted) return conf;

    String defaults = System.getProperty("winnow.sparkDefaults");
    if (defaults != null) {
      Properties properties = new Properties();
      try (BufferedReader reader = Files.newBufferedReader(java.nio.file.Path.of(defaults))) {
        properties.load(reader);
      }
      for (String key : properties.stringPropertyNames())
        conf.setIfMissing(key, properties.getProperty(key).strip());
    }
    conf.setIfMissing("spark.ui.enabled", "false");
    String url = conf.get("spark.master");
    if (url.startsWith("local") || url.contains("//127.") || url.contains("//localhost")) {
      conf.setIfMissing("spark.driver.host", LOOPBACK)
          .setIfMissing("spark.driver.bindAddress", LOOPBACK);
    }
    if (!url.matches("local(\\[.*)?")) conf.setIfMissing("spark.jars", ownJar());
    return conf;
  }

  private static String ownJar() {
    try {
      return SparkHost.class.getProtectionDomain().getCodeSource().getLocation().toURI().toString();
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    firstJob.join();
    if (own) context.stop();
  }
}
