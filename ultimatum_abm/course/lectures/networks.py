"""Networks: what hubs do, whom to pay, and trust."""

from ..challenge import Challenge
from ..lesson import SIDE_BY_SIDE, WITH_BILL, Lecture, Lesson, Look

_DILEMMA = {"game": "dilemma", "network": "scale_free", "nodes": 1000, "mutation_rate": 0}
_SLOW = _DILEMMA | {"update": "proportional", "generations": 2000}
_FEW_C = _DILEMMA | {"sucker": -0.1, "start": "C=0.2 D=0.8", "generations": 100, "budget": 20_000}
_TRUST = {"game": "trust", "mutation_rate": 0, "generations": 100}
_PAY_ALL = _TRUST | {"size": 32, "scheme": "population", "threshold": 1, "theta": 3}

_LESSONS = (
    Lesson(
        "hub",
        "A defector at the hub",
        "In this network most players have two or three neighbours, and a few hubs have many. "
        "All cooperate (C) but the largest hub, which defects (D). Each looks at a random "
        "neighbour, and copies it with a chance in proportion to its lead.",
        "The hub has by far the highest score. What becomes of it in the long run?",
        ("Everyone copies it", "It stays rich, among cooperators", "It turns cooperator"),
        2,
        "Click the hub, press Play, and watch its score.",
        "It turns cooperator. It starts with 36 × 1.2 = 43.2, so its neighbours copy it; but a D "
        "earns nothing from a D. Its score falls by more than half; in generation 273 it copies a "
        "richer C, and its neighbours follow it back. On most such networks it goes this way: a "
        "hub that defects loses by being copied, and one that cooperates gains.",
        {
            "": _SLOW
            | {"temptation": 1.2, "nodes": 100, "generations": 600, "start": "invader D in C at 1"}
        },
        speed=40,
        look=Look(buttons=("play", "step", "reset"), tools=("explain",), matrix=True),
    ),
    Lesson(
        "hubs",
        "Equals or hubs",
        "Two random networks of 1,000 players, half of them C. A D earns 1.5 from a C. In one "
        "network all have four neighbours; in the other, a scale-free one, four is only the mean.",
        "Where does cooperation do better?",
        ("Among equals", "Among hubs", "It makes no difference"),
        1,
        "Press Play.",
        "Among hubs: about nine in ten end up cooperating, against under one in ten. The ten "
        "largest hubs nearly always end as C, for the reason that you have just seen, and the "
        "others follow. Santos and Pacheco found this in 2005.",
        {"Equals": _SLOW | {"network": "regular"}, "Hubs": _SLOW},
        speed=170,
        look=SIDE_BY_SIDE,
    ),
    Lesson(
        "averaged",
        "Famous, or rich?",
        "The network with hubs, twice. So far a score was the sum of a player's games. In the "
        "second run it is their mean, so having many neighbours brings no more income.",
        "Do hubs still rescue cooperation?",
        ("Yes, as well as before", "About half as well", "No"),
        2,
        "Press Play.",
        "No: under one in ten cooperate, on the very same links. What rescued cooperation was not "
        "that hubs are seen by many, but that they earn more than their neighbours, and so "
        "hold firm: summed scores make the largest hubs switch less than half as often.",
        {"Sum": _SLOW, "Mean": _SLOW | {"scores": "averaged"}},
        speed=170,
        look=SIDE_BY_SIDE,
    ),
    Lesson(
        "pay-hubs",
        "Whom to pay",
        "A harder case: 20% start as C, a C loses 0.1 to a D, and players copy with noise. Two "
        "investors have 20,000 each. One adds 1 to the score of every C; the other adds 20, but "
        "only to C among the 5% of players with most neighbours.",
        "Which buys more cooperation?",
        ("A little for all", "A lot for the hubs", "It makes no difference"),
        1,
        "See “who was paid” under Show. Then go back to “strategy”, and press Play.",
        "A lot for the hubs: over many seeds about 80% cooperate, against about half. Both spend "
        "nearly all they have. A payment of 1 is little beside a hub's score; 20 can "
        "double it. Networks differ: on some seeds the other investor wins.",
        {
            "1 for all": _FEW_C | {"scheme": "population", "threshold": 1, "theta": 1},
            "20 for hubs": _FEW_C | {"scheme": "hubs", "threshold": 0.05, "theta": 20},
        },
        speed=20,
        look=WITH_BILL,
    ),
    Lesson(
        "trust",
        "Trust",
        "A sender keeps 1 (N), or trusts the other with it (T), and it is tripled. The other "
        "returns half (R) or keeps all (K). Each takes both roles and earns the mean. "
        "Trust is the share of TR, who both trust and return.",
        "Hubs rescued cooperation. Do they rescue trust?",
        ("Yes: TR usually takes over", "No: TR usually stays a minority, or dies out"),
        1,
        "Press Play. Then try a few new seeds.",
        "No: in the first run TR dies out, and over many seeds it averages under a third. A hub "
        "that defects is ruined by its imitators. A TK hub is not: TK earns 1.5 from TK, as much "
        "as TR does from TR, and 2.25 from TR.",
        {"": _TRUST | {"network": "scale_free", "nodes": 1024}},
        speed=10,
        look=Look(charts=("shares",), timeline=False, matrix=True),
        partners=("TK", "TR", "NK", "NR"),
    ),
    Lesson(
        "pay-for-trust",
        "Paying for trust",
        "On a lattice TR dies out too. An investor can watch only one of the two roles. It adds 3 "
        "to the score of all who trust (TR and TK), or of all who return (TR and NR).",
        "Which reward brings more TR?",
        ("For trusting", "For returning", "It makes no difference"),
        1,
        "Press Play.",
        "For returning: more than 80% end up as TR. Where others return, trusting pays by itself "
        "(1.5 against 1.25). A reward for trusting goes to TK as well, who never earns less than "
        "TR: TK takes over, and TR dies out.",
        {
            "Pay for trusting": _PAY_ALL | {"target": "TR+TK"},
            "Pay for returning": _PAY_ALL | {"target": "TR+NR"},
        },
        speed=10,
        look=Look(matrix=True),
    ),
)

_CHALLENGE = Challenge(
    "networks-challenge",
    "Buy trust",
    "The trust game, on a network of 300 with hubs. Here a score is the mean of a player's games.",
    {"game": "trust", "network": "scale_free", "nodes": 300, "scores": "averaged"}
    | {"generations": 80},
    goal=0.9,
    targets=("TR", "TR+TK", "TR+NR"),
    thresholds={"population": (0.6, 1), "neighbourhood": (0.5, 0.75), "hubs": (0.1, 0.5)},
    thetas=(0.5, 1, 2, 4),
    cheapest={"scheme": "neighbourhood", "target": "TR+NR", "threshold": 0.75, "theta": 2},
)

NETWORKS = Lecture("networks", "Networks", _LESSONS, _CHALLENGE)
