package dev.winnow.core.fixation;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The model of the thesis's D.2 as a Markov chain on the counts of T1P1, T1P2, T2P1 and T2P2,
 * solved exactly.
 */
record ExactChain(Mutant mutant, TraitEffect trait, double a, double s, double r, int n) {
  /** N times the chance, where so many have the other locus's second allele. */
  double scaledProbability(int others) {
    List<List<Integer>> states = new ArrayList<>();
    for (int i = 0; i <= n; i++) {
      for (int j = 0; i + j <= n; j++) {
        for (int k = 0; i + j + k <= n; k++) states.add(List.of(i, j, k, n - i - j - k));
      }
    }
    int alone = mutant == Mutant.TRAIT ? 2 : 1;
    DMatrixRMaj system = new DMatrixRMaj(states.size(), states.size());
    DMatrixRMaj ends = new DMatrixRMaj(states.size(), 1);
    for (int row = 0; row < states.size(); row++) {
      List<Integer> state = states.get(row);
      int mutants = state.get(alone) + state.get(3);
      if (mutants == 0 || mutants == n) {
        system.set(row, row, 1);
        ends.set(row, 0, mutants == n ? 1 : 0);
        continue;
      }
      double[] born = offspring(state);
      for (int dies = 0; dies < 4; dies++) {
        boolean fitter = (dies < 2) == (trait == TraitEffect.COSTLY);
        for (int type = 0; type < 4 && state.get(dies) > 0; type++) {
          double chance = born[type] * state.get(dies) / n * (fitter ? 1 - s : 1);
          system.add(row, row, chance);
          system.add(row, states.indexOf(moved(state, dies, type)), -chance);
        }
      }
    }
    DMatrixRMaj u = new DMatrixRMaj(states.size(), 1);
    CommonOps_DDRM.solve(system, ends, u);
    List<Integer> before = List.of(n - others, alone == 2 ? others : 0, alone == 2 ? 0 : others, 0);
    return others * u.get(states.indexOf(moved(before, 3 - alone, 3)))
        + (n - others) * u.get(states.indexOf(moved(before, 0, alone)));
  }

  private double[] offspring(List<Integer> state) {
    double[] born = new double[4];
    for (int female = 0; female < 4; female++) {
      for (int male = 0; male < 4; male++) {
        double fertile = female % 2 == 0 ? 1 - a * s / 2 : male < 2 ? 1 - a * s : 1;
        double mated = fertile * state.get(female) * state.get(male) / n / n;
        born[female] += mated * (1 - r) / 2;
        born[male] += mated * (1 - r) / 2;
        born[female / 2 * 2 + male % 2] += mated * r / 2;
        born[male / 2 * 2 + female % 2] += mated * r / 2;
      }
    }
    return born;
  }

  private static List<Integer> moved(List<Integer> state, int from, int to) {
    List<Integer> next = new ArrayList<>(state);
    next.set(from, next.get(from) - 1);
    next.set(to, next.get(to) + 1);
    return next;
  }
}
