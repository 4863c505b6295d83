"""The genetic algorithm. An individual is a row of 0s and 1s; its fitness is its true clauses."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.random import Generator, default_rng
from numpy.typing import NDArray

from cnf.errors import ArgumentError, LimitError
from cnf.formula import Formula
from solvers.budget import Budget, measure
from solvers.local.walker import Walker
from solvers.local.walking import make_walker
from solvers.result import Progress, RunState, Status

Population = NDArray[np.uint8]
Fitness = NDArray[np.int64]

MOST_GENES = 2**30
_GENES_AT_ONCE = 2**20  # between looks at the clock


@dataclass(frozen=True)
class Breeding:
    population: int
    survivors: int  # the best so many go on unchanged
    parents: int  # the best so many may breed
    crossover: float  # the share of children with two parents
    mutation: float  # the share of children that mutate
    mutated_genes: float  # the share of a mutant's genes that flip; always at least one
    max_tries: int
    max_generations: float = math.inf
    patience: int = 100
    local_flips: int = 0


def choose_breeding(preset: str, num_vars: int, options: dict[str, Any]) -> Breeding:
    size = options.get("population", 16 if preset == "memetic" else 200)
    tenth = max(1, size // 10)
    presets = {
        "elitist": Breeding(size, 1, max(1, size - 6), 1, 0.04, 0, max_tries=6),
        "survival": Breeding(size, tenth, tenth, 0.5, 0.4, 0.05, 50, max_generations=500),
        "memetic": Breeding(
            size, tenth, max(1, size // 2), 0.5, 0.1, 0.02, 3, local_flips=min(20 * num_vars, 10**5)
        ),
    }
    breeding = replace(presets[preset], **options)
    if breeding.survivors >= size or breeding.parents > size:
        raise ArgumentError(
            f"a population of {size} has at most {size - 1} survivors and {size} parents"
        )
    if size * num_vars > MOST_GENES:
        raise LimitError(f"population times variables is past the limit of {MOST_GENES:,}")
    return breeding


def run(
    formula: Formula,
    run: RunState,
    budget: Budget,
    seed: int,
    preset: str = "memetic",
    **options: Any,
) -> Status:
    breeding = choose_breeding(preset, formula.num_vars, options)
    walker, random = make_walker(formula, budget, seed, "probsat"), default_rng(seed)
    measure("generations", lambda: len(run.history))
    best = -1
    for attempt in range(1, breeding.max_tries + 1):
        for population, fitness in _evolve(walker, formula.num_vars, breeding, random, budget):
            fittest = int(fitness.argmax())
            if fitness[fittest] > best:
                best, run.values = fitness[fittest], population[fittest].astype(np.bool_)
            generations = len(run.history)
            run.history.append(Progress(generations, attempt, int(fitness[fittest])))
            run.stats.update(generations=generations, tries=attempt, flips=walker.flips)
            if best == walker.attainable:
                return run.finder_status(len(formula))
    return Status.UNKNOWN


def _evolve(
    walker: Walker, num_vars: int, breeding: Breeding, random: Generator, budget: Budget
) -> Iterator[tuple[Population, Fitness]]:
    """The generations of one try."""
    population = np.zeros((breeding.population, num_vars), np.uint8)
    for block in _blocks(population, budget):
        block[:] = random.integers(0, 2, block.shape, np.uint8)
    best, improved_at, generation, newborn = -1, 0, 0, 0
    while True:
        for child in population[newborn:] if breeding.local_flips else ():
            if walker.improve(child, breeding.local_flips):
                break
        fitness = walker.score(population)
        yield population, fitness
        if fitness.max() > best:
            best, improved_at = int(fitness.max()), generation
        if generation >= min(breeding.max_generations, improved_at + breeding.patience):
            return
        population = next_generation(population, fitness, breeding, random, budget)
        generation, newborn = generation + 1, breeding.survivors


def next_generation(
    population: Population, fitness: Fitness, breeding: Breeding, random: Generator, budget: Budget
) -> Population:
    """The survivors first, then the children."""
    ranked = np.argsort(-fitness, kind="stable")
    parents = ranked[: breeding.parents]
    total = fitness[parents].sum()
    chances = fitness[parents] / total if total else None
    following = np.empty_like(population)
    following[: breeding.survivors] = population[ranked[: breeding.survivors]]
    for children in _blocks(following[breeding.survivors :], budget):
        mothers, fathers = random.choice(parents, (2, len(children)), p=chances)
        children[:] = population[mothers]
        genes = children.shape[1]
        crossed = np.flatnonzero(random.random(len(children)) < breeding.crossover)
        differences = children[crossed] ^ population[fathers[crossed]]
        children[crossed] ^= differences & _masks(random, len(crossed), genes, genes // 2)
        mutants = np.flatnonzero(random.random(len(children)) < breeding.mutation)
        flips = max(1, round(breeding.mutated_genes * genes))
        children[mutants] ^= _masks(random, len(mutants), genes, flips)
    return following


def _masks(random: Generator, rows: int, genes: int, chosen: int) -> Population:
    """Rows with exactly `chosen` ones each, at random positions."""
    masks = np.zeros((rows, genes), np.uint8)
    masks[:, :chosen] = 1
    return random.permuted(masks, axis=1)


def _blocks(population: Population, budget: Budget) -> Iterator[Population]:
    rows = max(1, _GENES_AT_ONCE // max(1, population.shape[1]))
    for start in range(0, len(population), rows):
        budget.check()
        yield population[start : start + rows]
