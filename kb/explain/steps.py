"""Turns the inferences that a conclusion rests on into numbered steps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cnf.entry import Entry
from cnf.progress import announce
from cnf.sentence import FALSE, And, Implies, Sentence, literal_sentence
from kb.explain.derivation import Goal, Inference
from kb.explain.explanation import Step
from solvers.budget import Budget


def write_steps(
    last: Inference, premises: Sequence[Entry], query: Sentence, budget: Budget
) -> list[Step]:
    """A step that would repeat a premise or an earlier step is left out, and that is cited."""
    places = {id(entry): place for place, entry in enumerate(premises)}
    stated: dict[Sentence, Entry | Step] = {
        entry.sentence: entry for entry in budget.paced(premises)
    }
    cited: dict[Inference, Entry | Step] = {}
    steps: list[Step] = []
    announce("writing the steps", steps.__len__)
    for inference in budget.paced(_in_order(last, budget)):
        sentence = _sentence(inference, query)
        if sentence in stated and sentence != query:
            cited[inference] = stated[sentence]
            continue
        grounds = [cited[earlier] for earlier in inference.earlier]
        if inference.premise is not None:
            grounds.append(premises[inference.premise])
        used = sorted({places[id(each)] for each in grounds if isinstance(each, Entry)})
        earlier = sorted({each.number for each in grounds if isinstance(each, Step)})
        step = Step(
            len(steps) + 1,
            sentence,
            inference.rule,
            tuple(premises[place] for place in used),
            tuple(steps[number - 1] for number in earlier),
        )
        steps.append(step)
        stated[sentence] = cited[inference] = step
        if sentence == query:
            break
    return steps


def _in_order(last: Inference, budget: Budget) -> Iterator[Inference]:
    """Each inference after those it rests on."""
    seen = {last}
    stack = [(last, iter(last.earlier))]
    while stack:
        budget.check()
        unseen = next((each for each in stack[-1][1] if each not in seen), None)
        if unseen is None:
            yield stack.pop()[0]
        else:
            seen.add(unseen)
            stack.append((unseen, iter(unseen.earlier)))


def _sentence(inference: Inference, query: Sentence) -> Sentence:
    goal = inference.conclusion
    conclusion = (
        {Goal.QUERY: query, Goal.FALSE: FALSE}[goal]
        if isinstance(goal, Goal)
        else literal_sentence(goal)
    )
    if not inference.supposed:
        return conclusion
    return Implies(And(*map(literal_sentence, inference.supposed)), conclusion)
