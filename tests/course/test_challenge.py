import re

import numpy as np
import pytest
from lecturing import CHALLENGES, LESSONS

from ultimatum_abm import CompiledModel, InputError
from ultimatum_abm.course.challenge import share_reached
from ultimatum_abm.parameters import Parameters

each_challenge = pytest.mark.parametrize("challenge", CHALLENGES.values(), ids=CHALLENGES)
FAIRNESS = CHALLENGES["fairness-challenge"]
ENTRY = {"scheme": "neighbourhood", "target": "HH", "threshold": "50%", "theta": "0.4"}


@each_challenge
def test_the_reference_is_the_cheapest_of_the_survey_and_earns_100(challenge):
    survey, reference = challenge.survey(), challenge.reference()
    cheapest = survey[survey.fairness >= challenge.reach].sort_values("cost").iloc[0]
    assert cheapest[list(challenge.cheapest)].to_dict() == challenge.cheapest
    assert (reference.fairness, reference.cost) == (cheapest.fairness, cheapest.cost)
    assert challenge.score(reference.values).points == 100


@pytest.mark.parametrize(
    ("key", "better"),
    [
        ("cooperation-challenge", {"theta": 3.5}),
        ("fairness-challenge", {"theta": 0.18}),
        ("networks-challenge", {"theta": 1.6}),
    ],
)
def test_the_reference_can_be_beaten(key, better):
    challenge = CHALLENGES[key]
    assert challenge.score(challenge.reference().values | better).points > 100


@each_challenge
def test_no_lesson_gives_the_answer_away(challenge):
    shown = [run.parameters for lesson in LESSONS.values() for run in lesson.runs]
    shown.append(Parameters.read({"scheme": "population", "threshold": 0.3, "theta": 0.3}))
    for run in shown:
        if run.scheme in challenge.thresholds:
            for target in challenge.targets:  # whichever it is translated to
                investor = {name: getattr(run, name) for name in ("scheme", "threshold", "theta")}
                values = challenge.values_of(challenge.opening.replace(**investor, target=target))
                assert challenge.score(values).points < 50, values


@each_challenge
def test_doing_nothing_scores_nothing(challenge):
    values = challenge.values_of(challenge.opening)
    assert challenge.score(values).points == challenge.score(values | {"theta": 0}).points == 0


def test_the_dilemma_ends_in_defection_as_its_brief_says():
    challenge = CHALLENGES["cooperation-challenge"]
    assert challenge.score(challenge.values_of(challenge.opening) | {"theta": 0}).fairness < 0.01


def test_a_score_is_the_mean_of_seeds_1_to_20():
    attempt, results = FAIRNESS.score(ENTRY), []
    for seed in range(1, 21):
        investor = {"scheme": "neighbourhood", "threshold": 0.5, "theta": 0.4}
        model = CompiledModel(**FAIRNESS.fixed, **investor, seed=seed)
        model.run_model()
        results.append([model.result()["fairness"], model.cost])
    assert [attempt.fairness, attempt.cost] == pytest.approx(np.mean(results, axis=0))
    assert attempt.points == round(100 * FAIRNESS.reference().cost / attempt.cost)


@pytest.mark.parametrize(
    ("changes", "why"),
    [
        ({"theta": "0.01"}, r"No points: it reached \d\d\.\d% fairness, but needs 90%\.$"),
        ({"theta": "0"}, "paid nobody, because its payment is 0"),
        ({"scheme": "population", "threshold": "1%"}, "its threshold was never met"),
        ({"threshold": "70"}, "a threshold of 70% acts as 50%"),
    ],
)
def test_an_attempt_says_why(changes, why):
    assert re.search(why, FAIRNESS.score(ENTRY | changes).why)


def test_a_near_miss_never_reads_as_the_goal():
    assert [share_reached(share) for share in (0.89999, 0.9, 0.57)] == ["89.9%", "90.0%", "57.0%"]


def test_a_lavish_success_still_earns_a_point():
    assert FAIRNESS.score(ENTRY | {"threshold": "100%", "theta": 1000}).points == 1


def test_entries_as_people_type_them():
    typed = {"scheme": " Neighborhood", "target": "hh + lh", "theta": "0,4"}
    for threshold in ("50%", "50", "0.5", "50 %", 0.5):
        given = FAIRNESS.read(typed | {"threshold": threshold})
        assert given == FAIRNESS.read(ENTRY | {"target": "HH+LH"})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"threshold": "150"}, "“Threshold” must be from 0% to 100%, not '150'"),
        ({"threshold": None}, "“Threshold” must be from 0% to 100%, but is empty"),
        ({"theta": "-1"}, "“Payment θ” must be a number from 0 to 1,000"),
        ({"theta": "nan"}, "“Payment θ” must be"),
        ({"theta": [1]}, "“Payment θ” must be"),
        ({"scheme": "hubs"}, "“Watches” must be population or neighbourhood"),
        ({"target": "LL"}, "“Pays” must be HH, HH\\+HL or HH\\+LH"),
        ({"mutation_rate": "0"}, "does not let you set 'mutation_rate'"),
    ],
)
def test_bad_entries(changes, message):
    with pytest.raises(InputError, match=message):
        FAIRNESS.score(ENTRY | changes)
