package dev.winnow.core.internal.blockmodel;

import java.io.Serializable;
import java.util.function.Supplier;

/** May show or save the stages of a search for blocks, which come in a fixed order. */
public interface Stages {
  Stages UNSEEN = new Stages() {};

  /** Does a stage, unless an interrupted run left its result. */
  default <R extends Serializable> R run(String name, Supplier<R> work) {
    return work.get();
  }

  /** Tells of an iteration. */
  default void note(Supplier<String> line) {}
}
