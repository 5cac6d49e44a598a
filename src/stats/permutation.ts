import { mean, shuffle } from 'simple-statistics';
import { type Random, seeded } from './random.js';

const SHUFFLES = 1000;

/** The same numbers summed in another order differ in their last digits, and are still a tie. */
const TIE = 1e-12;

function pValue(observed: number, shuffled: (random: Random) => number, seed: number): number {
  const random = seeded(seed);
  let hits = 0;
  for (let count = 0; count < SHUFFLES; count++)
    if (Math.abs(shuffled(random)) >= Math.abs(observed) * (1 - TIE)) hits++;
  return (hits + 1) / (SHUFFLES + 1);
}

/** The two-sided p-value of the difference between two samples' means. */
export function permutationTest(a: number[], b: number[], seed: number): number {
  const gap = (all: number[]): number => mean(all.slice(0, a.length)) - mean(all.slice(a.length));
  const pooled = [...a, ...b];
  return pValue(gap(pooled), (random) => gap(shuffle(pooled, random)), seed);
}

/** The same for pairs, given as their differences. A shuffle swaps only within a pair. */
export function pairedPermutationTest(differences: number[], seed: number): number {
  const swapped = (random: Random): number =>
    mean(differences.map((difference) => (random() < 0.5 ? difference : -difference)));
  return pValue(mean(differences), swapped, seed);
}
