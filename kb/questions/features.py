"""The feature tree. It is cached, so that a walk through `kb.features` indexes it only once."""

from __future__ import annotations

from kb.engine.engine import Engine
from kb.results.feature_tree import FeatureTree
from solvers.budget import Budget


def feature_tree(engine: Engine, _: Budget) -> FeatureTree:
    tree: FeatureTree | None = engine.told_memo.get(FeatureTree)
    if tree is None:
        tree = engine.told_memo[FeatureTree] = FeatureTree(engine.store.features.copy())
    return tree
