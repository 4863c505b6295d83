"""Model finders: WalkSAT, multi-flip WalkSAT and the genetic algorithm, on one core of flips."""
