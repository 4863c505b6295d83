from tests.oracle import holds, models, names_in


def check_answer(kb, sentences, query, **settings):
    return judge(kb.ask(query, **settings), sentences, query)


def judge(answer, sentences, query):
    assert answer.entailed == (not models([*sentences, ~query]))
    assert answer.inconsistent == (not models(sentences))
    if not answer:
        assert set(answer.counterexample) == names_in(*sentences, query)
        assert all(holds(sentence, answer.counterexample) for sentence in [*sentences, ~query])
    return answer
