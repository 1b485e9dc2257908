"""Runs and requests made through what the second release added to the interface.

`python -m release.second_release`, from tests/ with commit 2002819 installed, wrote the record.
"""

import json
import tempfile
import warnings
from pathlib import Path

import networkx as nx
import pandas as pd
from release.released_runs import outcome
from rooms import Phone, Teacher, Visitor, room_alone, until

from ultimatum_abm import CompiledModel, Investor, Player, UltimatumModel, evaluate

RECORD = Path(__file__).with_suffix(".json")
SMALL = {"size": 7, "generations": 12, "scheme": "neighbourhood", "threshold": 0.5, "theta": 0.3}
NETWORKS = ["moore", "ring", "small_world", "regular", "scale_free", "triangles", "complete"]
GAMES = {
    "ultimatum": {},
    "dilemma": {"game": "dilemma", "temptation": 1.3, "sucker": -0.1},
    "trust": {"game": "trust"},
    "three strategies": {"game": "R: 0 -1 1.5 / P: 1 0 -1 / S: -1 0.7 0", "goal": "P+S"},
}
RULES = {
    "proportional": {"update": "proportional"},
    "deterministic": {"update": "deterministic"},
    "asynchronous": {"schedule": "asynchronous"},
    "asynchronous, deterministic": {"schedule": "asynchronous", "update": "deterministic"},
    "self-play": {"self_play": "yes"},
    "averaged": {"scores": "averaged", "update": "proportional"},
    "immediate": {"mutation_timing": "immediate", "mutation_rate": 0.2},
    "hubs": {"scheme": "hubs", "target": "C+D", "threshold": 0.3},
    "population": {"scheme": "population", "budget": 30},
}


class Frontier(Investor):
    unfair: int = 1

    def payment(self, seen):
        return 0.1 * (seen.strategy == "HH" and seen.neighbours["LL"] >= self.unfair)


class Watchful(Investor):
    def payment(self, seen):
        if seen.strategy == "LL" or seen.rank > seen.players / 2 + 30 or seen.spent > 40:
            return 0
        return seen.shares["LL"] / seen.generation + seen.score / (1 + seen.degree)


class Doubling(Investor):
    def payment(self, seen):
        return 2 * super().payment(seen)


def settings():
    """What both engines run."""
    for game, given in GAMES.items():
        for network in ("lattice", *NETWORKS):
            yield f"{game}, {network}", SMALL | given | {"network": network}
    for rule, given in RULES.items():
        for network in ("lattice", "scale_free"):
            yield f"{rule}, {network}", SMALL | GAMES["dilemma"] | given | {"network": network}
    shape = {"network": "small_world", "nodes": 30, "degree": 6, "rewiring": 0.4, "size": 100}
    yield "a wider small world", SMALL | shape
    yield "an own network", SMALL | {"network": nx.barbell_graph(6, 3), "size": 100}
    for investor in (Frontier, Watchful, Doubling):
        for network in ("lattice", "scale_free"):
            own = {"investor_class": investor, "network": network}
            yield f"{investor.__name__}, {network}", SMALL | own
    yield "an own parameter", SMALL | {"investor_class": Frontier, "unfair": 2, "budget": 3}


class Copied(Player):
    """Lines that people copy from agents.py."""

    def decide(self):
        dice = self.model.dice
        if dice.mutates[self.cell]:
            self.next_strategy = self.model.played.strategies[dice.mutant[self.cell]]
        else:
            other = self.neighbours[dice.pick[self.cell]]
            if dice.luck[self.cell] * self.model.played.spread < other.score - self.score:
                self.next_strategy = other.shown_strategy

    def payoff_against(self, other):
        played = self.model.played
        bonus = played.position(self.strategy) / self.model.wiring.players
        return played.table[self.strategy][other.strategy] + bonus


def subclassed():
    """What only the agents run."""
    for game, network in (("ultimatum", "lattice"), ("three strategies", "scale_free")):
        own = {"player_class": Copied, "network": network, "mutation_rate": 0.1}
        yield f"Copied, {game}, {network}", SMALL | GAMES[game] | own


def evaluated():
    rows = {"theta": [0.3, 0, 0.3, 0.1], "network": ["ring", "lattice", "ring", "lattice"]}
    frame = pd.DataFrame(rows, index=list("dcba")).assign(size=7, generations=12, scheme="hubs")
    frame = frame.assign(threshold=1)
    own = {"size": 7, "generations": 12, "unfair": [1, 2]}
    tables = (
        evaluate(frame, replicates=3, seed=2, progress=False),
        evaluate(own, replicates=2, investor_class=Frontier, progress=False),
    )
    return [json.loads(table.to_json(orient="split")) for table in tables]


def room_replies():
    """A class's every kind of request, each with its status and its reply."""
    replies = {}
    with tempfile.TemporaryDirectory() as folder, room_alone(Path(folder)) as (address, desk):
        teacher = Teacher(address, desk.room.store.key)
        ada, bo, stranger = Phone(address), Phone(address), Visitor(address)

        def ask(visitor, path, body=None):
            status, content = visitor.request(path, body)
            replies[f"{len(replies)} {path}"] = [status, _lasting(content)]

        def act(action, what):
            ask(teacher, f"/api/teacher/{action}", {"what": what})

        for path in ("", "/", "/teacher", "/teacher/", "/assets/vega.js", "/assets/absent.js"):
            replies[f"page {path}"] = stranger.request(path)[0]
        ask(stranger, "/api/state")
        ask(stranger, "/api/answer", {})
        ask(stranger, "/api/teacher/state")
        ask(ada, "/api/join", {"name": "Ada"})
        ask(bo, "/api/join", {"name": "Bo"})
        ask(ada, "/api/state?brief")
        replies["nothing new"] = ada.request(f"/api/state?seen={ada.view()['version']}")[0]
        teacher.request("/api/teacher/names", {"what": "shown"})  # as they were in that release
        game = {"question": "the-class-plays", "round": 1}
        ask(ada, "/api/answer", game | {"offer": 50, "demand": 20})
        ask(bo, "/api/answer", game | {"offer": 101, "demand": 0})
        ask(bo, "/api/answer", game | {"offer": 20, "demand": 0})
        act("reveal", "the-class-plays")
        teacher.do("conclude", "the-class-plays")
        until(lambda: "evolution" in teacher.view()["question"])
        ask(ada, "/api/state")
        replies["film"] = teacher.request("/api/teacher/film")[0]

        act("ask", "one-game")
        ask(ada, "/api/answer", {"question": "one-game", "round": 1, "option": "HL"})
        for action in ("reveal", "conclude", "reset"):
            act(action, "one-game")
        act("ask", "fairness-challenge")
        values = {"scheme": "neighbourhood", "target": "HH", "threshold": "25%", "theta": "0.3"}
        entry = {"question": "fairness-challenge", "round": 1, "team": "Owls", "values": values}
        ask(bo, "/api/enter", entry)
        replies["plot"] = teacher.request("/api/teacher/plot?width=300")[0]
        replies["answers.csv"] = teacher.ok("/api/teacher/answers.csv").decode()
        lectures = teacher.ok("/api/teacher/syllabus")["lectures"]
        replies["questions"] = [key for x in lectures for key, _ in x["vote"] + x["challenge"]]
        replies["addresses"] = [url for url, _ in teacher.ok("/api/teacher/addresses")["codes"]]

        act("remove_team", "Owls")
        act("send", "?scheme=population&size=20")
        act("withdraw", "")
        act("remove", "Bo")
        act("door", "closed")
        ask(bo, "/api/join", {"name": "Bo"})
        ask(teacher, "/api/teacher/state?question=the-class-plays&seen=")
    return replies


# Random tokens, and sentences for people. A later release may reword those, but keeps the key.
_PASSING = {"version", "id", "problem", "words", "title", "setting", "text", "explanation"}
_PASSING |= {"brief", "method", "why", "hint", "label", "asked"}


def _lasting(reply):
    if isinstance(reply, dict):
        return {key: "" if key in _PASSING else _lasting(value) for key, value in reply.items()}
    return [_lasting(item) for item in reply] if isinstance(reply, list) else reply


if __name__ == "__main__":
    warnings.simplefilter("error")
    record = {case: outcome(UltimatumModel, rules) for case, rules in settings()}
    assert record == {case: outcome(CompiledModel, rules) for case, rules in settings()}
    record |= {case: outcome(UltimatumModel, rules) for case, rules in subclassed()}
    record |= {"evaluate": evaluated()}
    record |= {f"room: {request}": reply for request, reply in room_replies().items()}
    lines = [f"{json.dumps(case)}: {json.dumps(found)}" for case, found in record.items()]
    RECORD.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
